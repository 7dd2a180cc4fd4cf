// The wire shapes are written out here, not mapped from the model: the conformance suite sends them, and would
// otherwise agree with the fake's mistakes.
import type { Specs } from "../generated/apis.js";
import type { ApiName } from "../model/services.js";
import type { SampleDraft } from "./article.js";

/** The JSON that a publisher sends to an API. */
export type IncomingNotification<Api extends ApiName> = Specs[Api]["schemas"]["IncomingNotification"];

export const notificationWriters: { [Api in ApiName]: (article: SampleDraft) => IncomingNotification<Api> } = {
  v1: (article) => ({
    event: "publication",
    provider: provider(article),
    metadata: {
      title: article.title,
      journal: article.journal,
      volume: article.volume,
      issue: article.issue,
      fpage: article.firstPage,
      lpage: article.lastPage,
      version: "VoR",
      publisher: article.publisher,
      type: article.type,
      language: "eng",
      publication_date: `${article.published}T00:00:00Z`,
      date_accepted: `${article.accepted}T00:00:00Z`,
      date_submitted: `${article.submitted}T00:00:00Z`,
      source: { name: article.journal, identifier: identifier("eissn", article.issn) },
      identifier: identifier("doi", article.doi),
      author: [
        {
          name: `${article.author.firstname} ${article.author.surname}`,
          affiliation: article.affiliation,
          identifier: [{ type: "orcid", id: article.author.orcid }],
        },
      ],
      license_ref: { ...article.licence },
      project: [
        {
          name: article.funder.name,
          identifier: [{ type: "doi", id: article.funder.doi }],
          grant_number: article.funder.grant,
        },
      ],
      subject: [article.subject],
    },
  }),

  v3: (article) => ({
    event: "published",
    provider: provider(article),
    metadata: pubrouterMetadata(article, { affiliation: article.affiliation }),
  }),

  v4: (article) => {
    const { affiliation, address, ror } = article;
    const place = { raw: affiliation, org: affiliation, ...address, identifier: identifier("ROR", ror) };
    const affiliations = affiliation === undefined ? undefined : [place];
    return {
      event: "published",
      provider: provider(article),
      metadata: { ...pubrouterMetadata(article, { affiliations }), peer_reviewed: true, ack: article.thanks },
    };
  },
};

const identifier = (type: string, id?: string) => (id === undefined ? undefined : [{ type, id }]);

function provider({ doi }: SampleDraft) {
  return { agent: "fakerouter-sample", ref: doi?.slice(doi.indexOf("/") + 1) };
}

/** What v3 and v4 have in common. They differ in how an author's `workplace` is given. */
function pubrouterMetadata<Workplace>(article: SampleDraft, workplace: Workplace) {
  const { firstname, surname, orcid } = article.author;
  const [year, month, day] = article.published.split("-");
  return {
    journal: {
      title: article.journal,
      abbrev_title: article.abbreviation,
      volume: article.volume,
      issue: article.issue,
      publisher: [article.publisher],
      identifier: identifier("eissn", article.issn),
    },
    article: {
      title: article.title,
      type: article.type,
      version: "VoR",
      start_page: article.firstPage,
      end_page: article.lastPage,
      page_range: `${article.firstPage}-${article.lastPage}`,
      language: ["en"],
      abstract: article.abstract,
      identifier: identifier("doi", article.doi),
      subject: [article.subject],
    },
    author: [
      {
        type: "corresp",
        name: { firstname, surname, fullname: `${surname}, ${firstname}` },
        identifier: [{ type: "orcid", id: orcid }],
        ...workplace,
      },
    ],
    accepted_date: article.accepted,
    publication_date: { publication_format: "electronic", date: article.published, year, month, day },
    history_date: [
      { date_type: "received", date: article.submitted },
      { date_type: "accepted", date: article.accepted },
    ],
    publication_status: "Published",
    funding: [
      {
        name: article.funder.name,
        identifier: [{ type: "doi", id: article.funder.doi }],
        grant_numbers: [article.funder.grant],
      },
    ],
    license_ref: [{ ...article.licence, start: article.published }],
  };
}
