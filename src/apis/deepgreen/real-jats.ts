import type { JatsArticle } from "../../model/jats-article.js";
import { mergeMetadata } from "../../model/merge.js";
import {
  affiliationText,
  displayName,
  type Identifier,
  idsOfType,
  issnsOf,
  type Metadata,
  type Person,
} from "../../model/metadata.js";
import type { PackageFacts } from "../../model/notification.js";
import { prune } from "../../model/prune.js";

const typed = (type: string, ids: string[]): Identifier[] => [...new Set(ids)].map((id) => ({ type, id }));

function personFrom(person: Person, { orcidSpellings }: JatsArticle): Person {
  const { name, identifier, affiliations = [] } = person;
  const institutions = affiliations.flatMap((affiliation) => affiliation.identifier ?? []);
  const orcids = idsOfType(identifier, "orcid").map((orcid) => orcidSpellings?.get(orcid) ?? orcid);
  const rors = idsOfType(institutions, "ror").map((id) => id.toLowerCase().replace(/^.*ror\.org\//, ""));
  return {
    name: { fullname: displayName(person), firstname: name?.firstname, surname: name?.surname },
    affiliations: [{ raw: affiliations.map(affiliationText).join("; ") }],
    identifier: [
      ...typed("orcid", orcids),
      ...typed("ringgold", idsOfType(institutions, "ringgold")),
      ...typed("ror", rors),
    ],
  };
}

/** The part of an article that the real DeepGreen keeps. */
export function takeFromJats(jats: JatsArticle): Metadata {
  const { journal, article, author = [], accepted_date, publication_date, history_date, embargo } = jats.metadata;
  const identifier = [
    ...typed("issn", issnsOf(jats.metadata)),
    ...typed(
      "pmcid",
      idsOfType(article?.identifier, "pmcid").map((id) => id.replace(/^(PMC)?/i, "PMC")),
    ),
    ...typed("doi", idsOfType(article?.identifier, "doi")),
  ];
  const { title = "no journal title", volume, issue, publisher } = journal ?? {};
  const { start_page, end_page, subject } = article ?? {};
  const taken: Metadata = {
    journal: { title, volume, issue, publisher },
    article: { title: article?.title ?? "no title", start_page, end_page, identifier, subject },
    author: author.filter(({ name }) => name?.surname).map((person) => personFrom(person, jats)),
    accepted_date,
    publication_date,
    history_date,
    embargo,
  };
  return prune(taken) ?? {};
}

export function factsOf(jats: JatsArticle): PackageFacts {
  const { author = [], contributor = [], publication_date, license_ref, history_date = [] } = jats.metadata;
  const everyone = [...author, ...contributor];
  const emails = [...jats.emails, ...everyone.flatMap(({ identifier }) => idsOfType(identifier, "email"))];
  const people = [...everyone.map((person) => personFrom(person, jats)), { identifier: typed("email", emails) }];
  return {
    issns: issnsOf(jats.metadata),
    year: Number(publication_date?.year) || undefined,
    licence: license_ref?.[0],
    people: prune(people) ?? [],
    hasElectronicMonth: history_date.some(({ date_type, date = "" }) => date_type === "epub" && date.length > 4),
  };
}

const keyOf = ({ type, id }: Identifier): string => `${type}:${id}`;

export function mergeAsDeployed(json: Metadata, jats: Metadata): Metadata {
  const merged = mergeMetadata(json, jats, {
    people: {
      keys: ({ name }) => (name?.fullname ? [name.fullname] : []),
      ids: ({ identifier = [] }) => identifier.map(keyOf),
    },
    // An author has one affiliation text, and the JSON's stands.
    affiliations: { keys: () => ["the one"] },
    funding: { keys: () => [] },
  });
  const fromJats = jats.article?.identifier ?? [];
  const known = new Set(fromJats.map(keyOf));
  const identifier = [...(json.article?.identifier ?? []).filter((one) => !known.has(keyOf(one))), ...fromJats];
  return { ...merged, article: { ...merged.article, identifier: prune(identifier) } };
}
