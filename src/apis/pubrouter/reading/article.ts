import { InputError } from "../../../model/errors.js";
import { checkAffiliations, LimitError, type Limits } from "../../../model/limits.js";
import type { Metadata } from "../../../model/metadata.js";
import { prune } from "../../../model/prune.js";
import type { XmlFile } from "../../../packages/read-jats.js";
import { childOf, type XmlElement } from "../../../packages/xml/element.js";
import { readDates } from "./dates.js";
import { proseOf, readArticle, readJournal } from "./description.js";
import { readFunding } from "./funding.js";
import { readLicences } from "./licences.js";
import { type Fault, first } from "./markup.js";
import { type Entry, readPeople } from "./people.js";
import { readVersion } from "./versions.js";

/** What the real Publications Router makes of a JATS file. */
export interface RealReading {
  /** Not pruned: blank identifiers and names stay, as they do there. */
  metadata: Metadata;
  meta?: XmlElement;
  entries: Entry[];
  faults: Fault[];
}

function read(root: XmlElement, file: string, limits: Limits): RealReading {
  const faults: Fault[] = [];
  const meta = first(root, "front/article-meta");
  const total = { pairs: 0, characters: 0 };
  const entries = readPeople(meta, faults, (pairs, characters) => {
    total.pairs += pairs;
    total.characters += characters;
    checkAffiliations(total.pairs, total.characters, file, limits);
  });
  const people = (list: Entry["list"]) =>
    entries.filter((one) => one.list === list && !one.isRepeat).map(({ person }) => person);
  const { licences, version } = readLicences(meta, readVersion(root, meta, faults), faults);
  const metadata: Metadata = {
    journal: readJournal(first(root, "front/journal-meta"), meta),
    article: readArticle(root, meta, version),
    ...prune({ ...readDates(meta, faults), license_ref: licences, ack: proseOf(first(root, "back/ack")) }),
  };
  const lists = { author: people("author"), contributor: people("contributor"), funding: readFunding(meta, faults) };
  return {
    metadata: { ...metadata, ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)) },
    meta,
    entries,
    faults,
  };
}

/** An article that is past a limit is a fault in the deposit, as it is for the good reader, and not a 413. */
export function withinLimits<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof LimitError ? new InputError({ kind: "limit", file, message: error.message }) : error;
  }
}

// Several quirks each take a part of one reading.
const readings = new WeakMap<XmlElement, RealReading>();

export function readAsDeployed({ tree, name }: XmlFile, limits: Limits): RealReading {
  // The file has an article, but with `jats-recovered` off it may be inside a set.
  const root = (tree?.name === "article" ? tree : childOf(tree, "article")) as XmlElement;
  const reading = readings.get(root) ?? withinLimits(name, () => read(root, name, limits));
  readings.set(root, reading);
  return reading;
}
