import type { MatchParameters, PackageFormat } from "./config.js";
import type { Licence, Metadata, Person } from "./metadata.js";
import type { ApiName, ServiceName } from "./services.js";

export interface Link {
  type?: string;
  format?: string;
  /** A seeded link is a path, because the page is at whatever origin the router is reached by. */
  url?: string;
  access?: string;
}

/** What a publisher says about an article. */
export interface Submission {
  event?: string;
  provider?: { agent?: string; ref?: string };
  content?: { packaging_format?: string };
  links?: Link[];
  metadata: Metadata;
}

/** What DeepGreen as deployed takes from a package's XML alone, whatever the JSON says. */
export interface PackageFacts {
  issns: string[];
  year?: number;
  licence?: Licence;
  /** Everyone named in it, editors too, and every address. */
  people: Person[];
  /** Whether the date that METSDSpaceSIP takes has a month. */
  hasElectronicMonth: boolean;
  /** Whether `people` has the JSON's authors too. It does not in seeded notifications, or in format version 1. */
  hasJsonAuthors?: true;
  /** Why routing will stop before it has read the XML. */
  stall?: string;
  /** An unreadable date that routing will store. */
  badDate?: string;
  seeded?: true;
}

/** A deposit that has been read and is ready to store. */
export interface Received {
  /** With the package's metadata merged in. */
  submission: Submission;
  package?: { pdfs: string[]; article?: string };
  /** What to show until routing, for a service that does not open the package before then. */
  queuedMetadata?: Metadata;
  packageFacts?: PackageFacts;
}

/** Why a notification matched a repository. */
export interface Reason {
  repository: string;
  parameter: keyof MatchParameters | "match_all";
  /** The repository's setting. */
  value: string;
  /** The text in the notification that it matched. */
  found: string;
}

/** Which kinds of metadata a notification has, and how much of some. */
export interface Fingerprint {
  at: number;
  bits: number;
  counts: Record<string, number>;
}

/** A repeated DOI's past, up to and including this notification. */
export interface Lineage {
  original: Fingerprint;
  /** All that earlier repeats had added when this one came, if any added something. */
  accumulated?: Fingerprint;
  current: Fingerprint;
  /** The repositories that had the DOI before this one came. */
  holders: string[];
}

export interface Routing {
  at: number;
  /** The repositories' ids. With none, the notification is unmatched. */
  targets: string[];
  reasons: Reason[];
  /** Why it was kept from a repository that it matched, or from all of them. */
  notes: string[];
  formats: PackageFormat[];
  /** The metadata as repositories get it. */
  metadata: Metadata;
  lineage?: Lineage;
  /** Set if the real server's routing would have stopped on an error. */
  stalled?: true;
}

/** An outgoing notification that a user put straight into feeds. It is served as it is, and never expires. */
export interface Given {
  /** The only API that serves it. */
  api: ApiName;
  json: Record<string, unknown>;
  /** The last serial that had been issued by then, which settles its place among those analysed at the same time. */
  after: number;
  /** The key under which the user's package is stored. Without one, a package is made up. */
  zip?: string;
}

export interface Notification extends Received {
  service: ServiceName;
  /** Counts from 1 within the service, in order of arrival. Given ones count down from -1. */
  serial: number;
  id: string;
  /** The sender's account id. */
  publisher: string;
  created: number;
  /** How it came, if not through the API. */
  route?: string;
  routing?: Routing;
  given?: Given;
}

export function isRouted(notification: Notification): notification is Notification & { routing: Routing } {
  return notification.routing !== undefined && notification.routing.targets.length > 0;
}

export function currentMetadata({ routing, queuedMetadata, submission }: Notification): Metadata {
  return routing?.metadata ?? queuedMetadata ?? submission.metadata;
}
