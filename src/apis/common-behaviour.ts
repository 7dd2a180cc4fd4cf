import { literalComparisons } from "../matching/literal-comparisons.js";
import { withDerivedEnd } from "../model/embargo.js";
import { mergeMetadata, naturalMerge } from "../model/merge.js";
import { serve } from "./answer.js";
import type { Behaviour } from "./behaviour.js";
import { checkSender, openPackage, receive } from "./deposit.js";
import { openEnvelope } from "./envelope.js";
import { readFeedQuery } from "./feed.js";
import { readList } from "./list.js";
import { checkDownloader, checkReader, contentKeptUntil, find, links } from "./retrieve.js";
import { select } from "./routing.js";

/** What the documents of both services agree on. */
export const commonBehaviour = {
  serve,
  checkSender,
  openEnvelope,
  openPackage,
  chooseArticle: () => undefined,
  receive,
  merge: (json, jats) => mergeMetadata(json, jats, naturalMerge),
  completeEmbargo: withDerivedEnd,
  readList,
  comparisons: literalComparisons,
  select,
  finish: ({ submission }) => submission.metadata,
  readFeedQuery,
  contentKeptUntil,
  find,
  checkReader,
  checkDownloader,
  links,
} satisfies Partial<Behaviour>;
