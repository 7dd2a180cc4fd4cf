import { escapeXml } from "../text/escape-xml.js";
import type { SampleDraft } from "./article.js";

/** Written out rather than left to the fake's JATS writer, in the markup that both real servers read in full. */
export function sampleJats(article: SampleDraft): string {
  const { author, address, funder, licence } = article;
  return `<?xml version="1.0" encoding="UTF-8"?>
<article xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:ali="http://www.niso.org/schemas/ali/1.0/"
         dtd-version="1.3" article-type="${article.type}" xml:lang="en">
  <front>
    <journal-meta>
      <journal-title-group>
        <journal-title>${article.journal}</journal-title>
        <abbrev-journal-title>${article.abbreviation}</abbrev-journal-title>
      </journal-title-group>
      ${holding(article.issn, (issn) => `<issn publication-format="electronic">${issn}</issn>`)}
      <publisher><publisher-name>${article.publisher}</publisher-name></publisher>
    </journal-meta>
    <article-meta>
      ${holding(article.doi, (doi) => `<article-id pub-id-type="doi">${doi}</article-id>`)}
      <article-version vocab="JAV" article-version-type="VoR">Version of Record</article-version>
      ${holding(article.title, (title) => `<title-group><article-title>${title}</article-title></title-group>`)}
      <contrib-group>
        <contrib contrib-type="author" corresp="yes">
          <contrib-id contrib-id-type="orcid">https://orcid.org/${author.orcid}</contrib-id>
          <name><surname>${author.surname}</surname><given-names>${author.firstname}</given-names></name>
          ${holding(article.affiliation, () => '<xref ref-type="aff" rid="aff1"/>')}
        </contrib>
        ${holding(
          article.affiliation,
          (institution) => `<aff id="aff1">
          <institution content-type="dept">${address.dept}</institution>,
          <institution-wrap>
            <institution-id institution-id-type="ROR">${article.ror}</institution-id>
            <institution>${institution}</institution></institution-wrap>,
          <addr-line>${address.street}</addr-line>,
          <city>${address.city}</city>,
          <postal-code>${address.postcode}</postal-code>,
          <country country="${address.country_code}">${address.country}</country>
        </aff>`,
        )}
      </contrib-group>
      <pub-date date-type="pub" publication-format="electronic">${dateParts(article.published)}</pub-date>
      <volume>${article.volume}</volume>
      <issue>${article.issue}</issue>
      <fpage>${article.firstPage}</fpage>
      <lpage>${article.lastPage}</lpage>
      <history>
        <date date-type="received">${dateParts(article.submitted)}</date>
        <date date-type="accepted">${dateParts(article.accepted)}</date>
      </history>
      <permissions>
        <license license-type="${licence.type}" xlink:href="${licence.url}">
          <ali:license_ref start_date="${article.published}">${licence.url}</ali:license_ref>
          <license-p>${licence.title}</license-p>
        </license>
      </permissions>
      <abstract><p>${article.abstract}</p></abstract>
      <kwd-group><kwd>${article.subject}</kwd></kwd-group>
      <funding-group>
        <award-group>
          <funding-source>
            <institution-wrap>
              <institution>${funder.name}</institution>
              <institution-id institution-id-type="doi">${funder.doi}</institution-id>
            </institution-wrap>
          </funding-source>
          <award-id>${funder.grant}</award-id>
        </award-group>
      </funding-group>
    </article-meta>
  </front>
  <back>
    <ack><p>${article.thanks}</p></ack>
  </back>
</article>
`;
}

const holding = (fact: string | undefined, markup: (text: string) => string): string =>
  fact === undefined ? "" : markup(escapeXml(fact));

function dateParts(date: string): string {
  const [year, month, day] = date.split("-");
  return `<day>${day}</day><month>${month}</month><year>${year}</year>`;
}
