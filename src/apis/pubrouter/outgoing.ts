import type { Affiliation, Article, Metadata, Person } from "../../model/metadata.js";
import { currentMetadata, type Notification } from "../../model/notification.js";
import { formatTime } from "../../model/time.js";
import type { Audience, Behaviour } from "../behaviour.js";
import type { Call } from "../call.js";
import { differencesOf } from "./duplicates.js";
import { rankLicences } from "./licences.js";

// Members that are undefined do not reach the wire, which is how empty elements are left out.

function rawOf({ raw, org, dept, street, city, state, postcode, country, identifier = [] }: Affiliation): string {
  if (raw) return raw;
  const ids = identifier.map(({ type, id }) => [type?.toUpperCase(), id].filter(Boolean).join(": "));
  return [org, dept, street, city, state, postcode, country, ...ids].filter(Boolean).join(", ");
}

function v3Person({ type, name, organisation_name, identifier, affiliations }: Person): object {
  const affiliation = affiliations?.map(rawOf).filter(Boolean).join("; ") || undefined;
  return { type, name, organisation_name, identifier, affiliation };
}

function v4Person(person: Person): Person {
  if (!person.affiliations || person.affiliations.every(({ raw }) => raw)) return person;
  return { ...person, affiliations: person.affiliations.map((one) => ({ ...one, raw: rawOf(one) || undefined })) };
}

function v3Article(article: Article): object {
  return {
    title: article.title,
    sub_title: article.subtitle,
    type: article.type,
    version: article.version,
    start_page: article.start_page,
    end_page: article.end_page,
    page_range: article.page_range ?? article.e_num,
    num_pages: article.num_pages,
    language: article.language,
    abstract: article.abstract,
    identifier: article.identifier,
    subject: article.subject,
  };
}

function metadataView(metadata: Metadata, isV4: boolean, now: number): object | undefined {
  const person = isV4 ? v4Person : v3Person;
  const view = {
    journal: metadata.journal,
    article: isV4 ? metadata.article : metadata.article && v3Article(metadata.article),
    author: metadata.author?.map(person),
    contributor: metadata.contributor?.map(person),
    accepted_date: metadata.accepted_date,
    publication_date: metadata.publication_date,
    history_date: metadata.history_date,
    publication_status: metadata.publication_status,
    funding: metadata.funding,
    embargo: metadata.embargo,
    license_ref: isV4 ? metadata.license_ref && rankLicences(metadata.license_ref, now) : metadata.license_ref,
    free2read: isV4 ? undefined : metadata.free2read,
    peer_reviewed: isV4 ? metadata.peer_reviewed : undefined,
    ack: isV4 ? metadata.ack : undefined,
  };
  return view.journal || Object.values(view).some((member) => member !== undefined) ? view : undefined;
}

function providerView({ publisher, submission: { provider } }: Notification, call: Call, audience: Audience): unknown {
  if (audience === "sender" && call.api === "v3") return { id: publisher, ...provider, route: "native api" };
  return provider?.agent ? { agent: provider.agent } : undefined;
}

export const wireId = ({ id }: Notification, { api }: Call): string | number => (api === "v4" ? Number(id) : id);

export const view: Behaviour["view"] = (notification, call, audience) => {
  const { submission, routing } = notification;
  const isV4 = call.api === "v4";
  const created = formatTime(notification.created);
  const links = call.behaviour.links(notification, call, audience);
  return {
    id: wireId(notification, call),
    created: isV4 ? created : undefined,
    created_date: isV4 ? undefined : created,
    analysis_date: routing?.targets.length ? formatTime(routing.at) : undefined,
    event: submission.event,
    provider: providerView(notification, call, audience),
    content: submission.content,
    links: links.length > 0 ? links : undefined,
    metadata: metadataView(currentMetadata(notification), isV4, routing?.at ?? notification.created),
    dup_diffs: isV4 && routing?.lineage ? differencesOf(routing.lineage) : undefined,
  };
};
