// An invented article with the proportions of a published one: about 100 KB, of which a tenth is front matter and a
// third is references, with some 20 elements in each KB. One in seven is a collaboration's, with hundreds of authors.
import { Random } from "../../src/seed/random.js";

const WORDS = `the of and in a to with was were for that by sediment estuary salinity gradient sampling tidal seasonal
  nitrogen biomass community response model variance observed measured increased declined between across during higher
  lower significant stations depth oxygen transport estimate naïve résumé µm °C ± –`.split(/\s+/);
const SURNAMES = "Marlow Okafor Lindqvist Nakamura Dvořák García O’Rourke Haddad Müller Zhang Novak Adeyemi".split(" ");
const GIVEN = "Kit Amara Søren Yui Tomás Inés Niamh Rami Jürgen Wei Ana Tunde".split(" ");
const EMPLOYERS = ["University of Northwold", "Eastmere University", "Institute of Tides", "Saltmarsh College"];

export function fullArticle(serial: number): string {
  const random = new Random(serial);
  const many = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1)).join("\n");
  const words = (count) => Array.from({ length: count }, () => random.pick(WORDS)).join(" ");
  const name = () =>
    `<name><surname>${random.pick(SURNAMES)}</surname><given-names>${random.pick(GIVEN)}</given-names></name>`;
  const date = (month) => `<day>${random.between(1, 28)}</day><month>${month}</month><year>2025</year>`;
  const isCollaboration = serial % 7 === 0;
  const affiliations = isCollaboration ? random.between(70, 170) : random.between(3, 8);
  const authors = isCollaboration ? random.between(180, 490) : random.between(affiliations, 20);
  const references = random.between(42, 58);

  const citation = (n) => `[<xref ref-type="bibr" rid="ref${n}">${n}</xref>]`;
  const inline = [
    () => citation(random.between(1, references)),
    () => `<italic>${words(2)}</italic>`,
    () => `(<italic>p</italic> &lt; 0.0${random.between(1, 5)})`,
    () => "CO<sub>2</sub> m<sup>&#x2212;2</sup>",
    () => "<?typesetter keep-together?>",
    () => "",
  ];
  const sentence = () => `${words(random.between(14, 30))} ${random.pick(inline)()}.`;
  const paragraph = () => `<p>${many(random.between(4, 8), sentence)}</p>`;
  const figure = (n) => `<fig id="fig${n}" position="float"><label>Figure ${n}</label>
<caption><title>${words(8)}</title><p>${sentence()}</p></caption><graphic xlink:href="figure${n}.tif"/></fig>`;
  const row = () => `<tr>${many(6, () => `<td align="left">${random.below(1000) / 10}</td>`)}</tr>`;
  const table = (n) => `<table-wrap id="table${n}"><label>Table ${n}</label><caption><p>${words(12)}</p></caption>
<table><tbody>${many(10, row)}</tbody></table></table-wrap>`;
  const term = () => `<mml:msub><mml:mi>x</mml:mi><mml:mn>${random.below(9)}</mml:mn></mml:msub><mml:mo>+</mml:mo>`;
  const formula = () =>
    `<disp-formula><alternatives><tex-math><![CDATA[$x_1 + x_2 < 1$]]></tex-math>
<mml:math display="block"><mml:mrow>${many(5, term)}</mml:mrow></mml:math></alternatives></disp-formula>`;
  const section = (n) => `<sec id="sec${n}"><title>${words(3)}</title>
${many(7, paragraph)}${figure(n)}${n % 2 ? table(n) : formula()}</sec>`;
  const reference = (n) => `<ref id="ref${n}"><label>${n}</label><element-citation publication-type="journal">
<person-group person-group-type="author">${many(random.between(1, 6), name)}</person-group>
<article-title>${words(11)}</article-title><source>${words(3)}</source><year>${random.between(1980, 2024)}</year>
<volume>${random.between(1, 90)}</volume><fpage>${n}</fpage><lpage>${n + 11}</lpage>
<pub-id pub-id-type="doi">10.5555/cited.${serial}.${n}</pub-id></element-citation></ref>`;

  const role = () => `<role content-type="credit">${words(2)}</role>`;
  const author = (n) => {
    const at = 1 + ((n - 1) % affiliations);
    const email = n === 1 ? '<xref ref-type="corresp" rid="cor1">*</xref>' : "";
    return `<contrib contrib-type="author">${n === 1 ? '<contrib-id contrib-id-type="orcid">https://orcid.org/0000-0002-1111-2222</contrib-id>' : ""}
${name()}${isCollaboration ? "" : many(3, role)}<xref ref-type="aff" rid="aff${at}"><sup>${at}</sup></xref>${email}</contrib>`;
  };
  const affiliation = (
    n,
  ) => `<aff id="aff${n}"><label>${n}</label><institution content-type="dept">Department of ${words(2)}</institution>,
<institution>${random.pick(EMPLOYERS)}</institution>, <addr-line>${n} Harbour Road, Northwold</addr-line>, <country country="GB">United Kingdom</country></aff>`;
  const award = (
    n,
  ) => `<award-group id="award${n}"><funding-source><institution-wrap><institution>Council for ${words(2)}</institution>
<institution-id institution-id-type="doi">10.5555/funder.${n}</institution-id></institution-wrap></funding-source><award-id>TR/${serial}/${n}</award-id></award-group>`;

  return `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE article PUBLIC "-//NLM//DTD JATS (Z39.96) Journal Publishing DTD v1.2 20190208//EN" "JATS-journalpublishing1.dtd">
<article xmlns:mml="http://www.w3.org/1998/Math/MathML" xmlns:xlink="http://www.w3.org/1999/xlink" article-type="research-article" dtd-version="1.2" xml:lang="en">
<front><journal-meta><journal-id journal-id-type="publisher-id">jwe</journal-id>
<journal-title-group><journal-title>Journal of Worked Examples</journal-title></journal-title-group>
<issn pub-type="epub">1111-1119</issn><publisher><publisher-name>Larkspur Press</publisher-name></publisher></journal-meta>
<article-meta><article-id pub-id-type="doi">10.5555/full.${serial}</article-id>
<article-version>VoR</article-version>
<article-categories><subj-group subj-group-type="heading"><subject>Research Article</subject></subj-group></article-categories>
<title-group><article-title>On ${words(10)} in <italic>${words(2)}</italic></article-title></title-group>
<contrib-group>${many(authors, author)}</contrib-group>
${many(affiliations, affiliation)}
<author-notes><corresp id="cor1">* E-mail: <email>first@northwold.example</email></corresp></author-notes>
<pub-date pub-type="epub">${date(9)}</pub-date><volume>7</volume><issue>9</issue><elocation-id>e${serial}</elocation-id>
<history><date date-type="received">${date(2)}</date><date date-type="accepted">${date(7)}</date></history>
<permissions><copyright-statement>© 2025 The authors</copyright-statement>
<license xlink:href="https://creativecommons.org/licenses/by/4.0/"><license-p>${words(40)}</license-p></license></permissions>
<abstract>${many(2, paragraph)}</abstract><kwd-group>${many(6, () => `<kwd>${words(2)}</kwd>`)}</kwd-group>
<funding-group>${many(2, award)}</funding-group></article-meta></front>
<body>${many(6, section)}</body>
<back><ack><p>${words(40)}</p></ack><ref-list><title>References</title>${many(references, reference)}</ref-list></back>
</article>
`;
}
