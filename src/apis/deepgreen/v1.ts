import { affiliationText, type Funding, type Metadata, type Person } from "../../model/metadata.js";
import { unlessEmpty } from "../../model/prune.js";
import { formatTime, parseTime } from "../../model/time.js";
import type { Description } from "../version.js";
import { languageCode } from "./language.js";

/** v1 writes every date as a time, taking the first month or day where those are not known. */
export function timestamp(date: string | undefined): string | undefined {
  if (date?.length === 10) return `${date}T00:00:00Z`;
  const time = date ? parseTime(date) : undefined;
  return time === undefined ? undefined : formatTime(time);
}

function authorToWire({ name, identifier, affiliations }: Person): object {
  const affiliation = affiliations?.map(affiliationText).filter(Boolean).join("; ") || undefined;
  return { name: name?.fullname, firstname: name?.firstname, lastname: name?.surname, affiliation, identifier };
}

function projectsOf({ name, identifier, grant_numbers }: Funding): object[] {
  return (grant_numbers ?? [undefined]).map((grant_number) => ({ name, grant_number, identifier }));
}

function toWire(metadata: Metadata): object {
  const { journal, article, publication_date: published } = metadata;
  const [language] = article?.language ?? [];
  const [licence] = metadata.license_ref ?? [];
  return {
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
    author: metadata.author?.map(authorToWire),
    project: metadata.funding?.flatMap(projectsOf),
    subject: article?.subject,
  };
}

export const v1: Description = {
  publicUrls: ["https://www.oa-deepgreen.de/api/v1"],
  refusals: {
    "no-key": { status: 401 },
    "wrong-key": { status: 401 },
    "not-a-publisher": { status: 401 },
    "not-a-repository": { status: 401 },
    "switched-off": { status: 401 },
    "unknown-repository": { status: 401 },
    "unknown-notification": { status: 404 },
    "hidden-notification": { status: 404 },
    "foreign-content": { status: 401 },
    "unrouted-content": { status: 401 },
    "no-content": { status: 404 },
  },
  multipart: "form-data",
  extendedModel: false,
  toWire,
  numericIds: false,
  createdField: "created_date",
  hasSenderView: true,
  onlyTargetsDownload: false,
  simpleZipNames: ["SimpleZip", "SimpleZip.zip"],
  unpacksPdfs: false,
  publisherLinks: "proxied",
  configReplacesAll: true,
};
