import { Blocked } from "../errors.js";
import type { Survey } from "../facts/surveys.js";
import type { Listing } from "../feed.js";
import type { Item } from "../item.js";
import { ruleWith } from "../rule.js";
import { calendarDay, day, second, timeOf, timestamp } from "../time.js";

const rule = ruleWith({ source: "feedParameters" });
const soundPaging = ["paging.is-the-same-at-any-size"];

export const since = [
  rule({
    id: "since.takes-a-time",
    level: "must",
    says: "`since` may be `YYYY-MM-DDThh:mm:ssZ`, with its colons plain or percent-encoded.",
    needs: ["openings"],
    async check({ openings }) {
      for (const { feed, since } of openings) {
        for (const time of ["T00:00:00Z", "T00%3A00%3A00Z"])
          (await feed.ask({ since: since + time, pageSize: 1 })).expectStatus(200);
      }
    },
  }),
  rule({
    id: "since.is-inclusive",
    level: "must",
    says: "A notification analysed exactly at `since` is listed, and so is everything later.",
    needs: ["filledSurveys"],
    after: [...soundPaging, "since.takes-a-time"],
    async check({ filledSurveys }) {
      const times: number[] = [];
      for (const survey of filledSurveys) {
        for (const time of boundaries(survey)) {
          await expectEverythingFrom(survey, timestamp(time));
          times.push(time);
        }
        // The second and last pages under a filter, for the rules that examine every page.
        await survey.feed.list({ since: timestamp(boundaries(survey)[0] ?? 0), pageSize: 5 }, { head: 2 });
      }
      return times.every((time) => time % day === 0) ? "Everything listed was routed at midnight." : undefined;
    },
  }),
  rule({
    id: "since.date-means-midnight",
    level: "must",
    says: "A date as `since` means 00:00:00 UTC, so the whole of that day is listed.",
    needs: ["filledSurveys"],
    after: soundPaging,
    async check({ filledSurveys }) {
      for (const survey of filledSurveys) {
        const [earliestInItsDay = 0] = byTimeOfDay(survey);
        await expectEverythingFrom(survey, calendarDay(earliestInItsDay));
      }
    },
  }),
  rule({
    id: "since.excludes-earlier",
    level: "must",
    says: "Nothing analysed before `since` is listed, even by a second.",
    needs: ["filledSurveys", "allPages"],
    after: ["since.takes-a-time"],
    async check({ filledSurveys }) {
      for (const survey of filledSurveys) {
        const latestInItsDay = byTimeOfDay(survey).at(-1) ?? 0;
        const starts = [
          ...boundaries(survey).map((time) => timestamp(time + second)),
          calendarDay(latestInItsDay + day),
        ];
        for (const since of starts) await readOldest(survey, since);

        for (const { query, items } of survey.feed.pages) {
          const early = items.find(({ analysed }) => analysed < timeOf(query.since));
          early?.fail(`nothing from before ${query.since}`, `analysed at ${timestamp(early.analysed)}`);
        }
      }
    },
  }),
  rule({
    id: "since.may-be-in-the-future",
    level: "must",
    says: "A `since` later than everything gives 200, no notifications and a `total` of 0.",
    needs: ["openings"],
    async check({ openings }) {
      for (const { feed, now } of openings) {
        const { items, total, answer } = await feed.read({ since: calendarDay(now + 400 * day) });
        if (items.length > 0 || total > 0) answer.fail("an empty feed", `${items.length} notifications of ${total}`);
      }
    },
  }),
];

function timesIn({ items }: Survey): number[] {
  const times = items.map(({ analysed }) => analysed - (analysed % second)).filter((time) => !Number.isNaN(time));
  if (times.length === 0) throw new Blocked("model.has-dates");
  return times.sort((a, b) => a - b);
}

/** Where a filter is likeliest to go wrong: a second that several notifications share, and the newest of all. */
function boundaries(survey: Survey): number[] {
  const times = timesIn(survey);
  const shared = times.find((time, index) => index > 0 && time === times[index + 1]);
  return [...new Set([shared ?? times[times.length >> 1] ?? 0, times.at(-1) ?? 0])];
}

/** The times nearest to midnight show up a server that works in another time zone. */
function byTimeOfDay(survey: Survey): number[] {
  return timesIn(survey).sort((a, b) => (a % day) - (b % day));
}

/** Reads the end too if the feed may be in the wrong order, so that the verdict does not depend on it. */
function readOldest(survey: Survey, since: string, fresh = false): Promise<Listing> {
  return survey.feed.list({ since, pageSize: 5 }, { head: 1, tail: survey.feed.isOldestFirst ? 0 : 1 }, { fresh });
}

function expectEverythingFrom(survey: Survey, since: string): Promise<void> {
  const due = survey.items.filter(({ analysed }) => analysed >= timeOf(since));
  const earliest = due.reduce((a: Item, b) => (b.analysed < a.analysed ? b : a));
  return survey.feed.lookingAgain(async (fresh) => {
    const { first, items } = await readOldest(survey, since, fresh);
    if (!items.some(({ analysed }) => analysed <= earliest.analysed)) {
      const expected = `notification ${earliest.id}, analysed at ${timestamp(earliest.analysed)}`;
      const itsDay = calendarDay(earliest.analysed);
      const losesDay = !items.some(({ analysed }) => analysed && calendarDay(analysed) === itsDay);
      const fault = losesDay ? "the whole day of `since` is left out" : "the start of what follows `since` is left out";
      first.answer.failAs(fault, expected, items.length > 0 ? "only later ones" : "an empty list");
    }
    if (first.total < due.length) first.answer.fail(`a \`total\` of ${due.length} or more`, `${first.total}`);
  });
}
