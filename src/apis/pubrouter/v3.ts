import type { Article, Person } from "../../model/metadata.js";
import type { Description } from "../version.js";
import { affiliationLine } from "./affiliation-line.js";

function personToWire({ type, name, organisation_name, identifier, affiliations }: Person): object {
  const affiliation = affiliations?.map(affiliationLine).filter(Boolean).join("; ") || undefined;
  return { type, name, organisation_name, identifier, affiliation };
}

function articleToWire(article: Article): object {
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

export const v3: Description = {
  publicUrls: ["https://pubrouter.jisc.ac.uk/api/v3", "https://uat.pubrouter.jisc.ac.uk/api/v3"],
  successor: "v4",
  refusals: {
    "no-key": { status: 401 },
    "wrong-key": { status: 401 },
    "not-a-publisher": { status: 403, body: "json" },
    "not-a-repository": { status: 403, body: "json" },
    "switched-off": { status: 403, body: "json" },
    "unknown-repository": { status: 404, body: "json" },
    "unknown-notification": { status: 404 },
    "hidden-notification": { status: 404, body: "page" },
    "foreign-content": { status: 401 },
    "unrouted-content": { status: 401 },
    "no-content": { status: 404 },
  },
  multipart: "related",
  extendedModel: false,
  toWire: (metadata) => ({
    journal: metadata.journal,
    article: metadata.article && articleToWire(metadata.article),
    author: metadata.author?.map(personToWire),
    contributor: metadata.contributor?.map(personToWire),
    accepted_date: metadata.accepted_date,
    publication_date: metadata.publication_date,
    history_date: metadata.history_date,
    publication_status: metadata.publication_status,
    funding: metadata.funding,
    embargo: metadata.embargo,
    license_ref: metadata.license_ref,
    free2read: metadata.free2read,
  }),
  numericIds: false,
  createdField: "created_date",
  hasSenderView: true,
  onlyTargetsDownload: false,
  simpleZipNames: ["SimpleZip", "SimpleZip.zip"],
  unpacksPdfs: false,
  publisherLinks: "optional",
  configReplacesAll: true,
};
