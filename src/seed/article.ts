import { pools } from "../generated/pools.js";
import type { Article, Embargo, Funding, Licence, Metadata } from "../model/metadata.js";
import { DAY } from "../model/time.js";
import { type CalendarDate, dateOfDay, isoDate, monthsAfter, pad } from "./calendar.js";
import type { SeedJournal } from "./journals.js";
import { Cast, type LocalAuthor } from "./people.js";
import type { Funder, SeedOrganisation } from "./pool-types.js";
import { writeProse } from "./prose.js";
import { mix, Random } from "./random.js";

export { journals } from "./journals.js";
export type { LocalAuthor, SeedJournal, SeedOrganisation };

export const organisations: SeedOrganisation[] = pools.organisations;

export interface ArticleOrder {
  seed: number;
  serial: number;
  /** Goes into the DOI, to keep apart articles that share a serial. */
  series?: string;
  /** When the router got it, in epoch milliseconds. */
  received: number;
  journal: SeedJournal;
  /** The publisher's name. */
  publisher: string;
  /** The only ones that authors may have, apart from the clues in `local`. It may be empty. */
  organisations: SeedOrganisation[];
  /** One author is made for each. */
  local: LocalAuthor[];
  grant?: string;
}

const ENGLISH = ["en"];
const ARTICLE_TYPES = ["research-article", "research-article", "research-article", "review-article", "brief-report"];
const EMBARGO_MONTHS = [6, 6, 12, 12, 12, 24];
const THANKS = [
  "We thank two anonymous reviewers for their comments on an earlier draft.",
  "We are grateful to the colleagues who shared their data and code.",
  "The authors thank their technical staff for years of patient support.",
];

const creativeCommons = (terms: string): Licence => ({
  title: `CC ${terms.toUpperCase()} 4.0`,
  type: `cc-${terms}`,
  url: `https://creativecommons.org/licenses/${terms}/4.0/`,
});
const OPEN_LICENCES = ["by", "by", "by", "by", "by-nc", "by-sa"].map((terms) => [creativeCommons(terms)]);
const DELAYED_LICENCES = ["by-nc", "by-nc-nd"].map(creativeCommons);
const PUBLISHER_LICENCE: Licence[] = [{ title: "Publisher’s terms of use", url: "https://rights.example/terms" }];

/** A pure function of the order. Articles share their parts, so the result must never be changed. */
export function makeArticle(order: ArticleOrder): Metadata {
  const { journal } = order;
  const random = new Random(mix(order.seed, order.serial));
  const cast = new Cast(random, order.organisations);

  const publishedDay = Math.floor(order.received / DAY) - random.below(10);
  const acceptedDay = publishedDay - random.between(12, 70);
  const accepted = isoDate(dateOfDay(acceptedDay));
  const published = dateOfDay(publishedDay);
  const embargoed = !journal.open && random.percent(43);
  // Clients disagree on what six months after 31 August is, so an embargo starts on a day that every month has.
  if (embargoed && published.day > 28) published.day = 28;
  const embargo = embargoed ? makeEmbargo(published, random.pick(EMBARGO_MONTHS)) : undefined;
  const date = isoDate(published);

  return {
    journal: {
      title: journal.title,
      abbrev_title: journal.abbrev_title,
      volume: `${Math.max(1, published.year - journal.founded + 1)}`,
      issue: journal.open ? undefined : `${published.month}`,
      publisher: [order.publisher],
      identifier: [
        { type: "eissn", id: journal.issns[0] },
        { type: "pissn", id: journal.issns[1] },
      ],
    },
    article: describeArticle(random, order, published, embargoed),
    author: cast.authors(order.local, journal.discipline.group),
    contributor: random.percent(10) ? [cast.person("editor")] : undefined,
    accepted_date: accepted,
    publication_date: {
      publication_format: "electronic",
      date,
      year: `${published.year}`,
      month: pad(published.month),
      day: pad(published.day),
    },
    history_date: [
      { date_type: "received", date: isoDate(dateOfDay(acceptedDay - random.between(40, 300))) },
      { date_type: "accepted", date: accepted },
      { date_type: "epub", date },
    ],
    publication_status: "Published",
    funding: makeFunding(random, order.grant),
    embargo,
    license_ref: chooseLicences(random, journal, embargo),
    peer_reviewed: random.percent(70) ? true : undefined,
    ack: random.percent(30) ? random.pick(THANKS) : undefined,
  };
}

function describeArticle(random: Random, order: ArticleOrder, published: CalendarDate, embargoed: boolean): Article {
  const { journal, serial } = order;
  const { title, subtitle, abstract, subject } = writeProse(random, journal.discipline);
  const paged = !journal.open;
  const pages = random.between(6, 24);
  const first = (published.month - 1) * 180 + random.between(1, 156);
  const last = first + pages - 1;
  return {
    title,
    subtitle,
    type: random.pick(ARTICLE_TYPES),
    version: embargoed ? "AM" : random.percent(3) ? "CVoR" : "VoR",
    start_page: paged ? `${first}` : undefined,
    end_page: paged ? `${last}` : undefined,
    page_range: paged ? `${first}-${last}` : undefined,
    num_pages: paged ? `${pages}` : undefined,
    e_num: paged ? undefined : `e${10_000 + serial}`,
    language: ENGLISH,
    abstract,
    identifier: [{ type: "doi", id: `10.5555/${journal.code}${order.series ?? ""}.${published.year}.${serial}` }],
    subject,
  };
}

function makeEmbargo(start: CalendarDate, months: number): Embargo {
  return { start: isoDate(start), end: isoDate(monthsAfter(start, months)), duration: `${months}` };
}

function chooseLicences(random: Random, journal: SeedJournal, embargo: Embargo | undefined): Licence[] {
  if (!embargo) return journal.open || random.percent(75) ? random.pick(OPEN_LICENCES) : PUBLISHER_LICENCE;
  const { title, type, url } = random.pick(DELAYED_LICENCES);
  return [{ title, type, url, start: embargo.end }];
}

function makeFunding(random: Random, grant: string | undefined): Funding[] | undefined {
  if (!grant && random.percent(40)) return undefined;
  const first = random.below(pools.funders.length);
  const funding = [makeAward(random, first, grant)];
  if (random.percent(25)) funding.push(makeAward(random, first + random.between(1, 9), undefined));
  return funding;
}

function makeAward(random: Random, funder: number, grant: string | undefined): Funding {
  const { name, doi, grantPrefix } = pools.funders[funder % pools.funders.length] as Funder;
  return {
    name,
    identifier: [{ type: "doi", id: doi }],
    grant_numbers: [grant ?? `${grantPrefix}${random.between(100_000, 999_999)}`],
  };
}
