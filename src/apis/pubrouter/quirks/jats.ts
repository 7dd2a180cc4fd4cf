import { InputError } from "../../../model/errors.js";
import type { Affiliation, Metadata, Person } from "../../../model/metadata.js";
import { lineFault } from "../../../validation/remark.js";
import type { Sending } from "../../behaviour.js";
import { type Quirk, quirk } from "../../quirk.js";
import type { Fault } from "../reading/markup.js";
import { mergeAsDeployed } from "../real-merge.js";

const MOST_FAULTS = 10;

interface Share {
  /** The faults for which the deposit is refused. */
  refuses?: Fault["topic"];
  /** Puts some of the real server's reading in place of the reading so far. */
  takes?(real: Metadata, soFar: Metadata): Metadata;
}

/** One quirk's share of the real server's reading. The reader is loaded by the first package, and reads a file once. */
function reading(base: Sending, { refuses, takes }: Share): Sending["openPackage"] {
  return async (zip, format, call) => {
    const opened = await base.openPackage(zip, format, call);
    const { xml, article } = opened;
    if (!xml || !article) return opened;
    const { readAsDeployed } = await import("../reading/article.js");
    const { metadata, faults } = readAsDeployed(xml, call.state.limits);
    const refused = faults.filter(({ topic }) => topic === refuses).slice(0, MOST_FAULTS);
    if (refused.length > 0)
      throw new InputError(refused.map(({ kind, at, why }) => lineFault(xml.name, at.line, why, kind)));
    return takes ? { ...opened, article: { ...article, metadata: takes(metadata, article.metadata) } } : opened;
  };
}

/** A seeded article has no file to read, but its affiliations end as they would if it had. */
function withIdsInRaw(person: Person): Person {
  const extend = (affiliation: Affiliation): Affiliation => {
    const ids = affiliation.identifier?.map(({ type, id }) => `${type}: ${id}`).join(", ");
    return ids && affiliation.raw ? { ...affiliation, raw: `${affiliation.raw} (${ids})` } : affiliation;
  };
  return { ...person, affiliations: person.affiliations?.map(extend) };
}

export const jatsQuirks: Quirk[] = [
  quirk({
    id: "jats-read-narrowly",
    documented: "The JATS is read for all that it holds: every author, affiliation, date and subject.",
    deployed:
      "Only the plainest markup is understood. An author needs a `contrib-type` and a `surname`, an affiliation an `xref` with one id, and a date a type and a `year`; text in an `aff` can be lost or reordered. Subjects are keywords only, `season` is ignored, and article ids are put in lower case. `validate --as-deployed` says what a file loses.",
    sending: (base) => ({
      openPackage: reading(base, { takes: (real, { license_ref }) => ({ ...real, license_ref }) }),
      restyle({ article, ...arrival }) {
        if (!article) return arrival;
        const { author, contributor } = article.metadata;
        const people = { author: author?.map(withIdsInRaw), contributor: contributor?.map(withIdsInRaw) };
        return { ...arrival, article: { ...article, metadata: { ...article.metadata, ...people } } };
      },
      async losses(deposit, call) {
        const { readingLosses } = await import("../losses/reading.js");
        return [...(await base.losses(deposit, call)), ...readingLosses(deposit, call.state.limits)];
      },
    }),
  }),
  quirk({
    id: "jats-licences-by-version",
    documented: "Every licence in the JATS is read.",
    deployed:
      "Only those with a URL whose `specific-use`, if any, is the article's version. An unknown or inconsistent `specific-use`, such as Europe PMC's `textmining`, is 400.",
    sending: (base) => ({
      openPackage: reading(base, {
        refuses: "licence",
        takes: ({ license_ref }, soFar) => ({ ...soFar, license_ref }),
      }),
    }),
  }),
  quirk({
    id: "jats-recovered",
    documented: "The JATS must be well formed.",
    deployed:
      "An unclosed tag or an HTML entity is only an issue, but an impossible date is 400. The file is known by its name, `*.xml`, and its first bytes, so a line break after `<article`, a DOCTYPE with declarations or a `>` in an opening comment hides it.",
    sending: (base) => ({
      chooseArticle: async (contents, _, limits) =>
        (await import("../reading/choose-file.js")).chooseFile(contents, limits),
      openPackage: reading(base, { refuses: "date" }),
    }),
  }),
  quirk({
    id: "jats-markup-refused",
    documented: "Any valid JATS can be sent.",
    deployed:
      "These are 400: two different publication dates of equal rank, a version that its vocabulary lacks, a contributor's `ext-link` without a type, and a funder's `named-content` without one.",
    sending: (base) => ({ openPackage: reading(base, { refuses: "markup" }) }),
  }),
  quirk({
    id: "merge-conflicts-refused",
    documented: "Nothing is said of how JSON and JATS are merged.",
    deployed:
      "A different identifier, publication date or licence is 400. The JATS's `publication_status` wins. People are merged only on surname and ORCID, so one can appear twice.",
    sending: () => ({ merge: mergeAsDeployed }),
  }),
];
