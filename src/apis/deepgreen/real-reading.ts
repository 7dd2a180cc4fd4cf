// How the quirks share one reading of a package. The reader itself is loaded by the first package.
import type { JatsArticle } from "../../model/jats-article.js";
import type { Sending } from "../behaviour.js";
import type { finders } from "./losses/index.js";
import type { Habit, Reading } from "./reader/reading.js";
import { seededFacts } from "./seeded.js";

type ReadArticle = JatsArticle & { reading?: Reading };

/** Undefined for a seeded article, which has no XML. */
export const readingOf = (article: ReadArticle | undefined): Reading | undefined => article?.reading;

/** Gives a package's article its `Reading`, with one more habit if one is named. */
export function reading(base: Sending, ...habit: Habit[]): Pick<Sending, "openPackage"> {
  return {
    async openPackage(zip, format, call) {
      const opened = await base.openPackage(zip, format, call);
      const { contents, articleFile } = opened;
      if (!contents || !articleFile) return opened;
      const { Reading, sourcesIn } = await import("./reader/reading.js");
      const { limits } = call.state;
      const before = readingOf(opened.article);
      const asDeclared = habit.includes("declared-encoding");
      const sources =
        before && !asDeclared ? before.sources : await sourcesIn(contents, articleFile, asDeclared, limits);
      if (!sources) return opened;
      const reading = new Reading(sources, [...(before?.habits ?? []), ...habit], limits);
      const article: ReadArticle = {
        ...sources.good,
        reading,
        get metadata() {
          return reading.metadata;
        },
      };
      return { ...opened, article, issues: opened.article ? opened.issues : sources.good.doubts };
    },
  };
}

/** Keeps what routing needs of the XML, for the quirks that go by it. */
export function keepingFacts(base: Sending): Pick<Sending, "openPackage" | "receive"> {
  return {
    ...reading(base),
    receive(arrival, behaviour) {
      const received = base.receive(arrival, behaviour);
      const { article, submission } = arrival;
      if (!article || !arrival.package || received.packageFacts) return received;
      return {
        ...received,
        packageFacts: readingOf(article)?.facts(submission.metadata) ?? seededFacts(article.metadata),
      };
    },
  };
}

/** Adds the losses of one kind to those that a rehearsal reports. */
export function losing(base: Sending, kind: keyof typeof finders): Pick<Sending, "losses"> {
  return {
    async losses(deposit, call) {
      const others = await base.losses(deposit, call);
      const read = readingOf(deposit.arrival.article);
      return read ? others.concat((await import("./losses/index.js")).finders[kind](read, deposit, call)) : others;
    },
  };
}
