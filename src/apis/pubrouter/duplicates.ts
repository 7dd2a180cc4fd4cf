import { authorAffiliations, grantNumbers } from "../../matching/clues.js";
import { idsOfType } from "../../model/metadata.js";
import type { Fingerprint, Lineage, Notification, Received } from "../../model/notification.js";
import { formatTime } from "../../model/time.js";
import { isOpen } from "./licences.js";

const mask = (bits: number[]): bigint => bits.reduce((sum, bit) => sum | (1n << BigInt(bit)), 0n);

const PDF = mask([2]);
const CORRECTED = mask([14]);
const HIGH = mask([3, 7, 9, 12, 13, 20, 24, 26, 28, 29, 30, 31, 33, 34, 35, 36, 37, 38, 42, 43]);
const MEDIUM = mask([5, 6, 8, 15, 16, 17, 18, 21, 41]);

function fingerprintOf(
  { submission: { event, links = [], metadata }, package: contents }: Received,
  at: number,
): Fingerprint {
  const { journal = {}, article = {}, author = [], funding = [], license_ref = [] } = metadata;
  const affiliations = authorAffiliations(metadata);
  const version = article.version?.toUpperCase();
  const published = metadata.publication_date?.date;
  const counts = {
    n_auth: author.length,
    n_orcid: author.filter(({ identifier }) => idsOfType(identifier, "orcid").length > 0).length,
    n_fund: funding.length,
    n_fund_id: funding.flatMap(({ identifier = [] }) => identifier).length,
    n_grant: grantNumbers(metadata).length,
    n_lic: license_ref.length,
    n_struct_aff: affiliations.filter(({ raw: _, ...parts }) => Object.values(parts).some(Boolean)).length,
    n_aff_ids: affiliations.filter(({ identifier }) => identifier).length,
    n_cont: metadata.contributor?.length ?? 0,
    n_hist: metadata.history_date?.length ?? 0,
  };
  const has: Record<number, unknown> = {
    1: event,
    2: contents?.pdfs.length || links.some(({ format }) => format?.endsWith("pdf")),
    3: journal.title,
    4: journal.abbrev_title,
    5: journal.volume,
    6: journal.issue,
    7: journal.publisher,
    8: journal.identifier,
    9: article.title,
    10: article.subtitle,
    11: article.type,
    12: version === "AM",
    13: version === "VOR",
    14: version === "EVOR" || version === "CVOR" || version === "C/EVOR",
    15: article.start_page,
    16: article.end_page,
    17: article.page_range,
    18: article.num_pages,
    19: article.language,
    20: article.abstract,
    21: idsOfType(article.identifier, "doi").length,
    22: article.identifier?.some(({ type }) => type?.toLowerCase() !== "doi"),
    23: article.subject,
    24: counts.n_auth,
    25: author.some(({ type }) => type === "corresp"),
    26: counts.n_orcid,
    27: counts.n_cont,
    28: metadata.accepted_date,
    29: published && published.length >= 10,
    30: published && published.length < 10,
    31: metadata.publication_status,
    32: counts.n_hist,
    33: counts.n_fund,
    34: counts.n_fund_id,
    35: counts.n_grant,
    36: metadata.embargo,
    37: license_ref.some(isOpen),
    38: license_ref.some((licence) => !isOpen(licence)),
    39: metadata.peer_reviewed,
    40: metadata.ack,
    41: article.e_num,
    42: counts.n_struct_aff,
    43: counts.n_aff_ids,
  };
  const bits = Object.entries(has).flatMap(([bit, value]) => (value ? Number(bit) : []));
  return { at, counts, bits: Number(mask(bits)) };
}

const newBits = (current: Fingerprint, known: Fingerprint): bigint => BigInt(current.bits) & ~BigInt(known.bits);
const countHasRisen = (current: Fingerprint, known: Fingerprint): boolean =>
  Object.entries(current.counts).some(([name, count]) => count > (known.counts[name] ?? 0));

const compareCounts = ({ counts }: Fingerprint, known: Fingerprint, by: (now: number, before: number) => number) =>
  Object.fromEntries(Object.entries(counts).map(([name, count]) => [name, by(count, known.counts[name] ?? 0)]));

/** What is known of the DOI once the lineage's own notification is counted in; undefined if only the original is. */
function accumulate({ original, accumulated, current }: Lineage): Fingerprint | undefined {
  const known = accumulated ?? original;
  if (newBits(current, known) === 0n && !countHasRisen(current, known)) return accumulated;
  const bits = Number(BigInt(known.bits) | BigInt(current.bits));
  return { at: current.at, bits, counts: compareCounts(current, known, Math.max) };
}

export function lineageOf(received: Received, previous: Notification, now: number): Lineage {
  const { lineage, targets = [], at = now } = previous.routing ?? {};
  return {
    original: lineage?.original ?? fingerprintOf(previous, at),
    accumulated: lineage && accumulate(lineage),
    current: fingerprintOf(received, now),
    holders: [...new Set([...(lineage?.holders ?? []), ...targets])],
  };
}

/** How much a repeat adds, from 1 (a first PDF or a correction) to 9 (nothing). */
export function levelOf({ original, accumulated: known = original, current }: Lineage): number {
  const added = newBits(current, known);
  if (added & PDF || BigInt(current.bits) & CORRECTED) return 1;
  if (countHasRisen(current, known)) return 2;
  if (added) return added & HIGH ? 3 : added & MEDIUM ? 4 : 5;
  return BigInt(current.bits) & PDF ? 6 : 9;
}

/** The wire's `dup_diffs`. */
export function differencesOf({ original, accumulated, current }: Lineage): object[] {
  return (accumulated ? [original, accumulated] : [original]).map((old) => ({
    old_date: formatTime(old.at),
    old_bits: old.bits,
    curr_bits: current.bits,
    ...compareCounts(current, old, (now, before) => now - before),
  }));
}
