import { literalComparisons } from "../matching/literal-comparisons.js";
import { withDerivedEnd } from "../model/embargo.js";
import { mergeMetadata } from "../model/merge.js";
import type { ServiceName } from "../model/services.js";
import { refuse, serve } from "./answer.js";
import type { Behaviour, Retrieving, Routing, Sending } from "./behaviour.js";
import { checkSender, openPackage, receive } from "./deposit.js";
import { openEnvelope } from "./envelope.js";
import { readList } from "./list.js";
import { checkDownloader, checkReader, contentKeptUntil, find, links, offers } from "./retrieve.js";
import { select } from "./routing.js";
import { versions } from "./versions.js";

// What the documents of both services agree on.

export const commonBehaviour = (service: ServiceName) =>
  ({
    service,
    versions: Object.values(versions).filter((version) => version.service === service),
    findKey: () => undefined,
    serve,
    refuse,
    writeJson: JSON.stringify,
  }) satisfies Partial<Behaviour>;

export const commonSending = {
  checkSender,
  openEnvelope,
  openPackage,
  chooseArticle: () => undefined,
  restyle: (arrival) => arrival,
  receive,
  merge: mergeMetadata,
  completeEmbargo: withDerivedEnd,
  readList,
  losses: async () => [],
} satisfies Partial<Sending>;

export const commonRouting = {
  comparisons: literalComparisons,
  select,
  finish: ({ submission }) => submission.metadata,
} satisfies Partial<Routing>;

export const commonRetrieving = {
  feedParameters: ({ search }) => search,
  refineFeed: (query) => query,
  contentKeptUntil,
  find,
  checkReader,
  checkDownloader,
  offers,
  links,
} satisfies Partial<Retrieving>;
