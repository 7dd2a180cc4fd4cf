/** The facts that are most often changed. Each is put wherever the API, and the JATS, expect it; `undefined` removes it. */
export interface SampleFacts {
  /** By default a new one on each call, since routers hold back a DOI that they have seen. */
  doi?: string;
  title?: string;
  /** The one thing in a sample that a repository can match. By default "University of Northwold". */
  affiliation?: string;
  /** The journal's electronic ISSN. By default 1111-1119. */
  issn?: string;
}

// Samples are sent to real routers too, so nothing here may be something that a real repository claims: the place is
// nowhere, the ORCID is from a block that is not assigned, and there is no e-mail address.
const fixed = {
  journal: "Journal of Worked Examples",
  abbreviation: "J. Worked Ex.",
  publisher: "Larkspur Press",
  volume: "7",
  issue: "2",
  firstPage: "41",
  lastPage: "56",
  type: "research-article",
  abstract: "This article is test data. It describes no research, and can be deleted wherever it is found.",
  subject: "test data",
  thanks: "We thank the people who keep test servers running.",
  submitted: "2025-01-13",
  accepted: "2025-04-22",
  published: "2025-06-10",
  author: { firstname: "Zoë", surname: "Samplewright", orcid: "0009-0901-0000-0016" },
  address: {
    dept: "Samplecraft",
    street: "1 Samplegate",
    city: "Sampleby",
    postcode: "SAMPLE-0",
    country: "Sampleland",
    country_code: "ZZ",
  },
  ror: "000000098",
  funder: { name: "Samplewright Bequest", doi: "https://doi.org/10.5555/sample-funder", grant: "FAKEROUTER-SAMPLE-1" },
  licence: { title: "CC BY 4.0", type: "cc-by", url: "https://creativecommons.org/licenses/by/4.0/", version: "4.0" },
};

/** An article from which facts may have been removed. */
export type SampleDraft = typeof fixed & SampleFacts;

export type SampleArticle = Required<SampleDraft>;

export function sampleArticle(facts: SampleFacts): SampleArticle {
  return {
    ...fixed,
    doi: facts.doi ?? newDoi(),
    title: facts.title ?? "A sample article for testing a publications router",
    affiliation: facts.affiliation ?? "University of Northwold",
    issn: facts.issn ?? "1111-1119",
  };
}

const FACTS = ["doi", "title", "affiliation", "issn"];

/** The article that the facts among some overrides describe, and the other overrides. */
export function splitOverrides(overrides: object = {}): [SampleDraft, Record<string, unknown>] {
  const having = (areFacts: boolean) =>
    Object.fromEntries(Object.entries(overrides).filter(([key]) => FACTS.includes(key) === areFacts));
  return [{ ...sampleArticle({}), ...having(true) }, having(false)];
}

/** Not `randomUUID`, which browsers withhold from pages served over plain HTTP. */
function newDoi(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(8));
  return `10.5555/sample.${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}
