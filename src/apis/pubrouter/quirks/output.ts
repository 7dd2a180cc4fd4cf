import type { Affiliation, Funding, Metadata, Person } from "../../../model/metadata.js";
import { currentMetadata, isRouted } from "../../../model/notification.js";
import type { Sending } from "../../behaviour.js";
import { withMetadata } from "../../deposit.js";
import { type Quirk, quirk, withVersions } from "../../quirk.js";
import { isObject, objectsAt } from "../../structure.js";
import { differencesOf } from "../duplicates.js";
import { realDoiOf } from "../half-identifiers.js";
import { rankLicences } from "../licences.js";

function onReceipt(base: Sending, change: (metadata: Metadata) => Partial<Metadata>): Partial<Sending> {
  return {
    receive(arrival, behaviour) {
      const received = base.receive(arrival, behaviour);
      return withMetadata(received, change(received.submission.metadata));
    },
  };
}

const eachPerson = ({ author, contributor }: Metadata, change: (person: Person) => Person): Partial<Metadata> => ({
  author: author?.map(change),
  contributor: contributor?.map(change),
});

function withUpperCaseTypes(affiliation: Affiliation): Affiliation {
  const identifier = affiliation.identifier?.map(({ type, id }) => ({ type: type?.toUpperCase(), id }));
  return identifier ? { ...affiliation, identifier } : affiliation;
}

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

/** All of a word up to its `@` counts, so a label such as "E-mail:" that is glued to an address comes along. */
function addressesIn(text: string): string[] {
  return (text.includes("@") ? text.toLowerCase().split(/\s+/) : []).flatMap((word) => {
    const [start, at] = [word.search(/[\p{L}\p{N}_]/u), word.lastIndexOf("@")];
    const host = /^[\p{L}\p{N}_.-]*[\p{L}\p{N}_]/u.exec(word.slice(at + 1))?.[0];
    return start >= 0 && start < at && host?.includes(".") ? word.slice(start, at + 1) + host : [];
  });
}

function withEmailsFromAffiliations(metadata: Metadata): Partial<Metadata> {
  const uses = new Map<string, number>();
  for (const { affiliations = [] } of [...(metadata.author ?? []), ...(metadata.contributor ?? [])]) {
    for (const { raw = "" } of affiliations) uses.set(raw, (uses.get(raw) ?? 0) + 1);
  }
  /** Null for an address that occurs more than once. */
  const homes = new Map<string, string | null>();
  for (const [raw, count] of uses) {
    for (const address of addressesIn(raw)) homes.set(address, count > 1 || homes.has(address) ? null : raw);
  }
  if (homes.size === 0) return {};
  return eachPerson(metadata, (person) => {
    const { identifier = [], affiliations = [] } = person;
    if (identifier.some(({ type }) => type === "email")) return person;
    const own = affiliations.flatMap(({ raw = "" }) =>
      uses.get(raw) === 1 ? addressesIn(raw).filter((address) => homes.get(address) === raw) : [],
    );
    return own.length > 0
      ? { ...person, identifier: [...identifier, ...own.map((id) => ({ type: "email", id }))] }
      : person;
  });
}

const withoutHeading = (text: string | undefined, heading: RegExp): string | undefined =>
  text?.replace(heading, "") || undefined;

export const outputQuirks: Quirk[] = [
  quirk({
    id: "one-view-for-all",
    documented: "In v3 the sender also sees `provider.id`, `ref` and `route`.",
    deployed: "Every caller gets the same body.",
    serving: (base) => withVersions(base, () => ({ hasSenderView: false })),
  }),
  quirk({
    id: "agent-is-organisation",
    documented: "`provider.agent` is the text that the client sent.",
    deployed: "It is the name of the sender's organisation.",
    sending: (base) => ({
      receive(arrival, behaviour) {
        const { submission, publisher } = arrival;
        const provider = { ...submission.provider, agent: publisher.organisation ?? publisher.id };
        return base.receive({ ...arrival, submission: { ...submission, provider } }, behaviour);
      },
    }),
  }),
  quirk({
    id: "upper-cased-on-receipt",
    documented: "A version is written like `VoR`.",
    deployed: "It comes back as `VOR`. The types of affiliations' identifiers are put in upper case too.",
    sending: (base) =>
      onReceipt(base, (metadata) => ({
        article: metadata.article && { ...metadata.article, version: metadata.article.version?.toUpperCase() },
        ...eachPerson(metadata, (person) => ({
          ...person,
          affiliations: person.affiliations?.map(withUpperCaseTypes),
        })),
      })),
  }),
  quirk({
    id: "funder-ids-become-urls",
    documented: "A funder's id is what the publisher sent.",
    deployed: "A FundRef, Crossref, DOI, ROR or ISNI id becomes a URL.",
    sending: (base) => onReceipt(base, ({ funding }) => ({ funding: funding?.map(withFunderUrls) })),
  }),
  quirk({
    id: "emails-taken-from-affiliations",
    documented: "A person's identifiers are what the publisher sent.",
    deployed:
      "An address in their affiliation is added, if they have none and nobody else's has it. A label glued to it, such as `E-mail:`, comes along.",
    sending: (base) => onReceipt(base, withEmailsFromAffiliations),
  }),
  quirk({
    id: "headings-cut",
    documented: "The abstract and acknowledgements are what the publisher sent.",
    deployed: 'At routing, a leading "Abstract" or "Acknowledgements" is cut.',
    routing: (base) => ({
      finish(received, selection, context) {
        const metadata = base.finish(received, selection, context);
        const { article, ack } = metadata;
        return {
          ...metadata,
          article: article && { ...article, abstract: withoutHeading(article.abstract, /^\s*abstract\b[:.,]?\s*/i) },
          ack: withoutHeading(ack, /^\s*acknowledge?ments?\b[:.,]?\s*/i),
        };
      },
    }),
  }),
  quirk({
    id: "extra-output-fields",
    documented: "There is no `article.doi`, and v3 has neither `best` nor `dup_diffs`.",
    deployed:
      "All three are returned by both versions; `doi` is in lower case, and appears once routed, if its type is exactly `doi`.",
    retrieving: (base) => ({
      view(notification, call, audience) {
        const view = base.view(notification, call, audience);
        const { routing, created } = notification;
        const stored = currentMetadata(notification);
        const doi = isRouted(notification) ? realDoiOf(stored) : undefined;
        for (const metadata of objectsAt(view, "metadata")) {
          metadata.license_ref = stored.license_ref && rankLicences(stored.license_ref, routing?.at ?? created);
          if (isObject(metadata.article)) metadata.article = { doi, ...metadata.article };
        }
        return { ...view, dup_diffs: routing?.lineage && differencesOf(routing.lineage) };
      },
    }),
  }),
];
