import type { Person } from "../../model/metadata.js";
import type { Description } from "../version.js";
import { affiliationLine } from "./affiliation-line.js";
import { rankLicences } from "./licences.js";
import { v3 } from "./v3.js";

function personToWire(person: Person): Person {
  if (!person.affiliations || person.affiliations.every(({ raw }) => raw)) return person;
  return {
    ...person,
    affiliations: person.affiliations.map((one) => ({ ...one, raw: affiliationLine(one) || undefined })),
  };
}

export const v4: Description = {
  ...v3,
  publicUrls: ["https://pubrouter.jisc.ac.uk/api/v4", "https://uat.pubrouter.jisc.ac.uk/api/v4"],
  successor: undefined,
  refusals: {
    ...v3.refusals,
    "unknown-notification": { status: 404, body: "json" },
    "hidden-notification": { status: 404, body: "json" },
    "foreign-content": { status: 403, body: "json" },
    "unrouted-content": { status: 403, body: "json" },
    "no-content": { status: 404, body: "json" },
  },
  extendedModel: true,
  toWire: (metadata, analysedAt) => ({
    journal: metadata.journal,
    article: metadata.article,
    author: metadata.author?.map(personToWire),
    contributor: metadata.contributor?.map(personToWire),
    accepted_date: metadata.accepted_date,
    publication_date: metadata.publication_date,
    history_date: metadata.history_date,
    publication_status: metadata.publication_status,
    funding: metadata.funding,
    embargo: metadata.embargo,
    license_ref: metadata.license_ref && rankLicences(metadata.license_ref, analysedAt),
    peer_reviewed: metadata.peer_reviewed,
    ack: metadata.ack,
  }),
  numericIds: true,
  createdField: "created",
  hasSenderView: false,
  keptMonths: 3,
  onlyTargetsDownload: true,
  simpleZipNames: ["SimpleZip.zip", "SimpleZip"],
  unpacksPdfs: true,
  publisherLinks: "direct",
  configReplacesAll: false,
};
