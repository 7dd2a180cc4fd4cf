// Small deposits and matching lists that between them reach every reader. `№` is the number of a copy.
import { jsonParts, type Piece, part, xmlParts } from "./parts.js";

const person = (inside: string, attributes = ' contrib-type="author"') =>
  `<contrib${attributes}><name><surname>Lee№</surname><given-names>Ann</given-names></name>${inside}</contrib>`;

const article = (people: string, more = "", rest = "") =>
  xmlParts(`<article xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:ali="http://www.niso.org/schemas/ali/1.0/"><front>
<journal-meta><journal-title>Tarns</journal-title><issn pub-type="epub">1111-1119</issn><publisher><publisher-name>P№</publisher-name></publisher></journal-meta>
<article-meta><article-id pub-id-type="doi">10.5555/№</article-id><title-group><article-title>Ice№</article-title></title-group>
${people}<pub-date pub-type="epub"><day>5</day><month>3</month><year>2024</year></pub-date>${more}</article-meta></front>${rest}</article>`);

const articles = {
  linked: article(`<contrib-group rid="a№">
${person('<contrib-id contrib-id-type="orcid">0000-0002-1111-2222</contrib-id><xref ref-type="aff" rid="a№">№</xref><xref ref-type="corresp" rid="c№"/><email>a№@lab№.example</email><aff>Tarn № College</aff>', ' contrib-type="author" id="p№" rid="a№"')}
<xref ref-type="aff" rid="a0">1-50,</xref>
<aff id="a№" rid="p№"><label>№</label><institution-wrap><institution-id institution-id-type="ror">0abc№</institution-id><institution>College № of Northwold</institution></institution-wrap><addr-line>Quay №</addr-line>, NW9 9ZZ <!-- № --><email>lee№@northwold.example</email></aff>
</contrib-group><author-notes><corresp id="c№">Ann Lee№ (x№@post.example)<email>y№@post.example</email></corresp></author-notes>`),
  unlinked: article(`<contrib-group>${person("<sup>№</sup>")}<aff>College № of Northwold</aff></contrib-group>
<aff id="x"><sup>№</sup>Mere № College; № Wold</aff><aff><bold>№</bold>Fen (A. Lee№);</aff>`),
  named:
    article(`<contrib-group>${person("")}${person('<xref ref-type="fn" rid="n№"/>')}</contrib-group><aff>College № of Northwold (A. Lee№); Mere (A.L.);</aff>
<author-notes><fn fn-type="current-aff" id="n№"><p>Ann Lee№ is at College №. E-mail: q№@post.example.</p></fn></author-notes>`),
  group:
    article(`<contrib-group><contrib contrib-type="author" id="g№"><collab>Group №<contrib-group>${person('<xref ref-type="aff" rid="a№"/>')}</contrib-group></collab></contrib>
${person("<aff>Mere №</aff>", ' rid="g№"')}<aff id="a№">College № of Northwold</aff></contrib-group>`),
  fields: article(
    `<contrib-group>${person("<aff>University of Northwold</aff>")}</contrib-group>`,
    `<article-categories><subj-group><subject>S№</subject></subj-group></article-categories><article-version>VoR</article-version>
<history><date date-type="t№"><day>1</day><month>2</month><year>2024</year></date></history>
<permissions><license specific-use="vor"><ali:license_ref>https://press.example/№</ali:license_ref><license-p>Free №.</license-p></license></permissions>
<abstract><object-id>10.5555/№</object-id><p>1<sup>2</sup>e&#x301;<math><mfrac><mn>1</mn><mn>2</mn></mfrac></math></p></abstract><kwd-group><kwd>k№</kwd></kwd-group>
<funding-group><award-group><funding-source id="f№">Fund №<institution-id>10.5555/f№</institution-id></funding-source><award-id rid="z">G/№</award-id></award-group></funding-group>`,
    '<body><p id="b№">Thin &amp; cold<br/><email>b№@post.example</email></p></body><back><ack><p>Thanks.</p></ack></back>',
  ),
};

const ids = [
  { type: "orcid", id: "0000-0002-1111-2222" },
  { type: "email", id: "a№@lab№.example" },
];
const funding = { name: "Fund №", identifier: [{ type: "doi", id: "10.5555/f№" }], grant_numbers: ["G/№"] };
const v4 = {
  links: [{ type: "splash", format: "text/html", url: "https://press.example/№" }],
  metadata: {
    journal: { title: "Tarns", publisher: ["P№"], identifier: [{ type: "eissn", id: "1111-1119" }] },
    article: { title: "Ice№", identifier: [{ type: "doi", id: "10.5555/№" }], subject: ["k№"] },
    author: [
      {
        name: { firstname: "Ann", surname: "Lee№" },
        identifier: ids,
        affiliations: [{ raw: "College № of Northwold, a№@lab№.example", identifier: [{ type: "ROR", id: "0abc№" }] }],
      },
    ],
    history_date: [{ date_type: "t№", date: "2024-02-01" }],
    license_ref: [{ url: "https://press.example/№", start: "2024-01-01" }],
    funding: [funding],
  },
};
const v1 = {
  links: v4.links,
  metadata: {
    title: "Ice№",
    identifier: [{ type: "doi", id: "10.5555/№" }],
    author: [{ name: "Ann Lee№", affiliation: "College № of Northwold", identifier: ids }],
    project: [{ name: "Fund №", grant_number: "G/№" }],
    subject: ["k№"],
  },
};

const lists = {
  name_variants: ["College № of Northwold", "University of Northwold"],
  domains: ["lab№.example"],
  postcodes: ["NW№ 9ZZ"],
  grants: ["G/№"],
  emails: ["a№@post.example"],
};
const csv = [
  part("csv title", ["Lists\n"]),
  part("csv heading", ["Name Variants"], ","),
  ",Domains\n",
  part("csv row", [part("csv cell", ["College № of Northwold"], " "), part("csv comma", [","]), "lab№.example\n"]),
  part("csv blank row", [",\n"]),
  part("csv guidance", ["Enter one name per row\n"]),
];

export interface SmallInput {
  api: "v1" | "v4";
  lists: Piece[];
  listsAreCsv?: boolean;
  json: Piece[];
  isList?: boolean;
  article?: Piece[];
  /** A line for each further file in the package: its name, a tab, and its text. */
  files?: Piece[];
}

const formats = {
  v1: "https://datahub.deepgreen.org/FilesAndJATS",
  v4: "https://pubrouter.jisc.ac.uk/FilesAndJATS",
};
const files = [
  part("file", [part("folder", ["f№/"]), part("file name", ["a№"]), ".pdf\t%PDF\n"]),
  part("data file", ["d№.xml\t<d>", part("data", ["<r/>"]), "</d>\n"]),
  part("other article", ["o№.xml\t<article><front><article-meta/></front></article>\n"]),
];
const packaged = (api: SmallInput["api"], json = {}) =>
  jsonParts({ content: { packaging_format: formats[api] }, ...json });
const common = { lists: jsonParts(lists, "lists") };

export const smallInputs: Record<string, SmallInput> = {
  csv: { api: "v4", lists: csv, listsAreCsv: true, json: [JSON.stringify(v4)] },
  "v4 list": { ...common, api: "v4", json: jsonParts([{ id: "№", notification: v4 }]), isList: true },
};
for (const [api, json] of [
  ["v4", v4],
  ["v1", v1],
] as const) {
  smallInputs[`${api} json`] = { ...common, api, json: jsonParts(json) };
  smallInputs[`${api} merged`] = { ...common, api, json: packaged(api, json), article: articles.linked, files };
  for (const [name, pieces] of Object.entries(articles))
    smallInputs[`${api} ${name}`] = {
      ...common,
      api,
      json: [JSON.stringify({ content: { packaging_format: formats[api] } })],
      article: pieces,
    };
}
