import { emailsIn } from "../../../matching/clues.js";
import { doiOf, type Funding, idsOfType, type Metadata, type Person } from "../../../model/metadata.js";
import { currentMetadata, isRouted } from "../../../model/notification.js";
import type { Behaviour } from "../../behaviour.js";
import { type Changes, type Quirk, quirk } from "../../quirk.js";
import { isObject, objectsAt } from "../../structure.js";
import { differencesOf } from "../duplicates.js";
import { rankLicences } from "../licences.js";

function onReceipt(base: Behaviour, change: (metadata: Metadata) => Partial<Metadata>): Changes {
  return {
    sending: {
      receive(arrival, behaviour) {
        const received = base.sending.receive(arrival, behaviour);
        const { submission } = received;
        return {
          ...received,
          submission: { ...submission, metadata: { ...submission.metadata, ...change(submission.metadata) } },
        };
      },
    },
  };
}

const eachPerson = ({ author, contributor }: Metadata, change: (person: Person) => Person): Partial<Metadata> => ({
  author: author?.map(change),
  contributor: contributor?.map(change),
});

const FUNDER_URLS = new Map([
  ["fundref", "https://doi.org/10.13039/"],
  ["crossref", "https://doi.org/10.13039/"],
  ["doi", "https://doi.org/"],
  ["ror", "https://ror.org/"],
  ["isni", "https://isni.org/isni/"],
]);

function withFunderUrls(funding: Funding): Funding {
  const identifier = funding.identifier?.map(({ type, id }) => {
    const prefix = FUNDER_URLS.get(type?.toLowerCase() ?? "");
    if (!prefix || !id || id.startsWith("http")) return { type, id };
    return { type, id: id.startsWith("10.13039/") ? `https://doi.org/${id}` : prefix + id };
  });
  return { ...funding, identifier };
}

function withEmailsFromAffiliations(metadata: Metadata): Partial<Metadata> {
  const addressesOf = ({ affiliations = [] }: Person): string[] =>
    affiliations.flatMap(({ raw = "" }) => [...new Set(emailsIn(raw.toLowerCase()))]);
  const uses = new Map<string, number>();
  for (const address of [...(metadata.author ?? []), ...(metadata.contributor ?? [])].flatMap(addressesOf)) {
    uses.set(address, (uses.get(address) ?? 0) + 1);
  }
  return eachPerson(metadata, (person) => {
    const own = addressesOf(person).filter((address) => uses.get(address) === 1);
    if (own.length === 0 || idsOfType(person.identifier, "email").length > 0) return person;
    return { ...person, identifier: [...(person.identifier ?? []), ...own.map((id) => ({ type: "email", id }))] };
  });
}

const withoutHeading = (text: string | undefined, heading: RegExp): string | undefined =>
  text?.replace(heading, "") || undefined;

export const outputQuirks: Quirk[] = [
  quirk({
    id: "one-view-for-all",
    documented: "In v3 the sender also sees `provider.id`, `ref` and `route`.",
    deployed: "Every caller gets the same body.",
    apply: (base) => ({
      retrieving: { view: (notification, call) => base.retrieving.view(notification, call, "public") },
    }),
  }),
  quirk({
    id: "agent-is-organisation",
    documented: "`provider.agent` is the text that the client sent.",
    deployed: "It is the name of the sender's organisation.",
    apply: (base) => ({
      sending: {
        receive(arrival, behaviour) {
          const { submission, publisher } = arrival;
          const provider = { ...submission.provider, agent: publisher.organisation ?? publisher.id };
          return base.sending.receive({ ...arrival, submission: { ...submission, provider } }, behaviour);
        },
      },
    }),
  }),
  quirk({
    id: "upper-cased-on-receipt",
    documented: "A version is written like `VoR`.",
    deployed: "It comes back as `VOR`. The types of affiliations' identifiers are put in upper case too.",
    apply: (base) =>
      onReceipt(base, (metadata) => ({
        article: metadata.article && { ...metadata.article, version: metadata.article.version?.toUpperCase() },
        ...eachPerson(metadata, (person) => ({
          ...person,
          affiliations: person.affiliations?.map((affiliation) => ({
            ...affiliation,
            identifier: affiliation.identifier?.map(({ type, id }) => ({ type: type?.toUpperCase(), id })),
          })),
        })),
      })),
  }),
  quirk({
    id: "funder-ids-become-urls",
    documented: "A funder's id is what the publisher sent.",
    deployed: "A FundRef, Crossref, DOI, ROR or ISNI id becomes a URL.",
    apply: (base) => onReceipt(base, ({ funding }) => ({ funding: funding?.map(withFunderUrls) })),
  }),
  quirk({
    id: "emails-taken-from-affiliations",
    documented: "A person's identifiers are what the publisher sent.",
    deployed: "An address in their affiliation is added, if they have none and nobody else's has it.",
    apply: (base) => onReceipt(base, withEmailsFromAffiliations),
  }),
  quirk({
    id: "headings-cut",
    documented: "The abstract and acknowledgements are what the publisher sent.",
    deployed: 'At routing, a leading "Abstract" or "Acknowledgements" is cut.',
    apply: (base) => ({
      routing: {
        finish(received, selection, context) {
          const metadata = base.routing.finish(received, selection, context);
          const { article, ack } = metadata;
          return {
            ...metadata,
            article: article && { ...article, abstract: withoutHeading(article.abstract, /^\s*abstract\b[:.,]?\s*/i) },
            ack: withoutHeading(ack, /^\s*acknowledge?ments?\b[:.,]?\s*/i),
          };
        },
      },
    }),
  }),
  quirk({
    id: "extra-output-fields",
    documented: "There is no `article.doi`, and v3 has neither `best` nor `dup_diffs`.",
    deployed: "All three are returned by both versions; `doi` is in lower case, and appears once routed.",
    apply: (base) => ({
      retrieving: {
        view(notification, call, audience) {
          const view = base.retrieving.view(notification, call, audience);
          const { routing, created } = notification;
          const stored = currentMetadata(notification);
          const doi = isRouted(notification) ? doiOf(stored)?.toLowerCase() : undefined;
          for (const metadata of objectsAt(view, "metadata")) {
            metadata.license_ref = stored.license_ref && rankLicences(stored.license_ref, routing?.at ?? created);
            if (isObject(metadata.article)) metadata.article = { doi, ...metadata.article };
          }
          return { ...view, dup_diffs: routing?.lineage && differencesOf(routing.lineage) };
        },
      },
    }),
  }),
];
