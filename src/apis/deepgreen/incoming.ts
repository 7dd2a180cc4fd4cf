import type { components } from "../../generated/v1.js";
import type { JatsArticle } from "../../model/jats-article.js";
import { displayName, type Metadata } from "../../model/metadata.js";
import { prune } from "../../model/prune.js";
import type { Sending } from "../behaviour.js";
import { checkStructure } from "../structure.js";

type Incoming = components["schemas"]["IncomingNotification"];

const listOf = <T>(value: T | undefined): T[] => (value === undefined ? [] : [value]);

function metadataFrom({ metadata: wire = {}, embargo }: Incoming): Metadata {
  return {
    journal: {
      title: wire.journal,
      source_name: wire.source?.name,
      volume: wire.volume,
      issue: wire.issue,
      publisher: listOf(wire.publisher),
      identifier: wire.source?.identifier,
    },
    article: {
      title: wire.title,
      type: wire.type,
      version: wire.version,
      start_page: wire.fpage,
      end_page: wire.lpage,
      language: listOf(wire.language),
      identifier: wire.identifier,
      subject: wire.subject,
    },
    author: wire.author?.map(({ name, firstname, lastname, affiliation, identifier }) => ({
      name: { fullname: name, firstname, surname: lastname },
      affiliations: [{ raw: affiliation }],
      identifier,
    })),
    accepted_date: wire.date_accepted,
    publication_date: { date: wire.publication_date },
    history_date: wire.date_submitted ? [{ date_type: "received", date: wire.date_submitted }] : undefined,
    funding: wire.project?.map(({ grant_number, ...funder }) => ({ ...funder, grant_numbers: listOf(grant_number) })),
    license_ref: listOf(wire.license_ref),
    embargo: { ...embargo, duration: embargo?.duration?.toString() },
  };
}

/** Without absent members and empty lists, but with empty texts. */
function withoutGaps<T>(value: T): T | undefined {
  if (typeof value !== "object" || value === null) return value ?? undefined;
  const members = Object.entries(value).flatMap(([key, member]) => {
    const kept = withoutGaps(member);
    return kept === undefined ? [] : [[key, kept]];
  });
  if (members.length === 0) return undefined;
  return Array.isArray(value) ? (members.map(([, kept]) => kept) as T) : Object.fromEntries(members);
}

/** The metadata of JSON that has been checked already, with its empty and blank texts kept. */
export const verbatimMetadata = (json: unknown): Metadata => withoutGaps(metadataFrom(json as Incoming)) ?? {};

export const readSubmission: Sending["readSubmission"] = (json, body) => {
  const incoming = checkStructure<Incoming>(json, body);
  const { event, provider, content, links } = incoming;
  return { event, provider, content, links, metadata: prune(metadataFrom(incoming)) ?? {} };
};

/** v1 writes a whole name in reading order, and names the journal in two places. */
export function adapt({ metadata }: JatsArticle): Metadata {
  const { journal, author } = metadata;
  return {
    ...metadata,
    journal: journal && { ...journal, source_name: journal.title },
    author: author?.map((person) => ({
      name: { fullname: displayName(person), firstname: person.name?.firstname, surname: person.name?.surname },
      identifier: person.identifier,
      affiliations: person.affiliations,
    })),
  };
}
