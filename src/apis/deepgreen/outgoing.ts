import { affiliationText, type Funding, type Metadata, type Person } from "../../model/metadata.js";
import { currentMetadata } from "../../model/notification.js";
import { formatTime, parseTime } from "../../model/time.js";
import type { Behaviour } from "../behaviour.js";
import { languageCode } from "./language.js";

// Members that are undefined do not reach the wire, which is how empty elements are left out.

/** v1 writes every date as a time, taking the first month or day where those are not known. */
function timestamp(date: string | undefined): string | undefined {
  if (date?.length === 10) return `${date}T00:00:00Z`;
  const time = date ? parseTime(date) : undefined;
  return time === undefined ? undefined : formatTime(time);
}

const unlessEmpty = <T extends object>(view: T): T | undefined =>
  Object.values(view).some((member) => member !== undefined) ? view : undefined;

function authorView({ name, identifier, affiliations }: Person): object {
  const affiliation = affiliations?.map(affiliationText).filter(Boolean).join("; ") || undefined;
  return { name: name?.fullname, firstname: name?.firstname, lastname: name?.surname, affiliation, identifier };
}

function projectsOf({ name, identifier, grant_numbers }: Funding): object[] {
  return (grant_numbers ?? [undefined]).map((grant_number) => ({ name, grant_number, identifier }));
}

function metadataView(metadata: Metadata): object | undefined {
  const { journal, article, publication_date: published } = metadata;
  const [language] = article?.language ?? [];
  const [licence] = metadata.license_ref ?? [];
  return unlessEmpty({
    title: article?.title,
    journal: journal?.title,
    volume: journal?.volume,
    issue: journal?.issue,
    fpage: article?.start_page,
    lpage: article?.end_page,
    version: article?.version,
    publisher: journal?.publisher?.[0],
    type: article?.type,
    language: language && (languageCode(language) ?? language),
    publication_date: timestamp(published?.date ?? [published?.year, published?.month].filter(Boolean).join("-")),
    date_accepted: timestamp(metadata.accepted_date),
    date_submitted: timestamp(metadata.history_date?.find(({ date_type }) => date_type === "received")?.date),
    source: unlessEmpty({ name: journal?.source_name, identifier: journal?.identifier }),
    license_ref: licence && { title: licence.title, type: licence.type, url: licence.url, version: licence.version },
    identifier: article?.identifier,
    author: metadata.author?.map(authorView),
    project: metadata.funding?.flatMap(projectsOf),
    subject: article?.subject,
  });
}

export const view: Behaviour["view"] = (notification, call, audience) => {
  const { id, submission, routing, publisher } = notification;
  const metadata = currentMetadata(notification);
  const { embargo } = metadata;
  const links = call.behaviour.links(notification, call, audience);
  return {
    id,
    created_date: formatTime(notification.created),
    analysis_date: routing?.targets.length ? formatTime(routing.at) : undefined,
    event: submission.event,
    provider: audience === "sender" ? { id: publisher, ...submission.provider, route: "native api" } : undefined,
    content: submission.content,
    embargo: embargo && {
      end: timestamp(embargo.end),
      start: timestamp(embargo.start),
      duration: embargo.duration ? Number(embargo.duration) : undefined,
    },
    metadata: metadataView(metadata),
    links:
      links.length > 0
        ? links.map(({ type, format, url, packaging }) => ({ type, format, url, packaging }))
        : undefined,
  };
};
