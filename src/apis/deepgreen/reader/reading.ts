import { groupBy } from "../../../model/group.js";
import type { JatsArticle } from "../../../model/jats-article.js";
import type { Limits } from "../../../model/limits.js";
import type { Affiliation, Metadata, Person, PublicationDate } from "../../../model/metadata.js";
import type { PackageFacts } from "../../../model/notification.js";
import { articleIn, type XmlFile } from "../../../packages/read-jats.js";
import type { PackageContents } from "../../../packages/read-package.js";
import type { XmlElement } from "../../../packages/xml/element.js";
import { EUROPE_PMC_ROOTS } from "../europe-pmc.js";
import { type Failure, sentenceOf } from "../failure.js";
import { mergeAsDeployed } from "../merge.js";
import { issuedDateOf } from "../records/source.js";
import { spacedText } from "./affiliations.js";
import { type Author, authorsAmong, type Contributor, poolOf, readContributors } from "./contributors.js";
import { type Dates, readDates } from "./dates.js";
import { crashes, nonAsciiName, unreadable } from "./failures.js";
import { readDescription, readEuropePmc, readIssns, readJournal, readLicence } from "./fields.js";
import { at, Search } from "./search.js";

/** A part of the real server's way of reading, which a quirk switches on. Without it the good reading stands. */
export type Habit = "declared-encoding" | "own-fields" | "dates-by-type" | "spaced-affiliations";

interface Sources {
  file: XmlFile;
  good: JatsArticle;
  jats: Search;
  /** The first `*.xml`, from which conversions are made. */
  converted: Search;
  europePmc: Metadata;
}

/** Undefined if the file holds no article that can be read. */
export async function sourcesIn(
  { xml, parse }: PackageContents,
  name: string,
  asDeclared: boolean,
  limits: Limits,
): Promise<Sources | undefined> {
  const file = await parse(xml.find((one) => one.name === name) as XmlFile, { asDeclared });
  const good = file.faults.length === 0 && articleIn(file, limits);
  if (!good || !file.tree) return undefined;
  const jats = new Search(file.tree);
  const others = xml.filter((one) => one.name.endsWith(".xml"));
  const treeOf = async (other: XmlFile | undefined): Promise<XmlElement | undefined> =>
    other && other.name !== name ? (await parse(other)).tree : undefined;
  const first = await treeOf(others[0]);
  const beside = await treeOf(others.findLast(({ root = "" }) => EUROPE_PMC_ROOTS.includes(root)));
  const converted = first ? new Search(first) : jats;
  return { file, good, jats, converted, europePmc: beside ? readEuropePmc(beside) : {} };
}

/** A package as the real DeepGreen reads it. Nothing is worked out until it is asked for, when all habits are known. */
export class Reading {
  private madeDates?: Dates;
  private madePeople?: { contributors: Contributor[]; authors: Author[] };
  private madeMetadata?: Metadata;

  constructor(
    readonly sources: Sources,
    readonly habits: Habit[],
    private readonly limits: Limits,
  ) {}

  get dates(): Dates {
    this.madeDates ??= readDates(this.sources.jats);
    return this.madeDates;
  }

  get people(): { contributors: Contributor[]; authors: Author[] } {
    if (!this.madePeople) {
      const { jats, file } = this.sources;
      const good = this.habits.includes("spaced-affiliations") ? undefined : this.goodAffiliations();
      const textOf = (aff: XmlElement): string =>
        good
          ?.get(aff)
          ?.map(({ raw }) => raw)
          .join("; ") ?? spacedText(aff);
      const contributors = readContributors(jats, textOf, file.name, this.limits);
      this.madePeople = { contributors, authors: authorsAmong(contributors) };
    }
    return this.madePeople;
  }

  get metadata(): Metadata {
    this.madeMetadata ??= this.habits.includes("own-fields") ? this.ownFields() : this.goodFields();
    return this.madeMetadata;
  }

  /** `/validate` answers these with 400. */
  get refusals(): Failure[] {
    return nonAsciiName(this.sources.file);
  }

  /** `/validate` answers these with 500. */
  get crashes(): Failure[] {
    return crashes(this.sources.jats, this.dates, this.sources.file.name);
  }

  /** What stops routing. The publication date is parsed only to look up a licence, and so only if there is an ISSN. */
  get stalls(): Failure[] {
    const { jats, file, europePmc } = this.sources;
    const isLookedUp = readIssns(jats).length > 0 && !europePmc.publication_date;
    return [...this.refusals, ...this.crashes, ...(isLookedUp ? unreadable(this.dates.published, file.name) : [])];
  }

  /** The unreadable dates that routing stores, which are those that the JSON does not give. */
  badDates(json: Metadata): Failure[] {
    const { jats, file, europePmc } = this.sources;
    const { published, accepted, received } = this.dates;
    const isStored = !json.publication_date && !europePmc.publication_date && readIssns(jats).length === 0;
    return [
      isStored ? published : undefined,
      json.accepted_date ? undefined : accepted,
      json.history_date ? undefined : received,
    ].flatMap((date) => unreadable(date, file.name));
  }

  /** The month on which the conversion to METSDSpaceSIP fails. */
  get dspaceMonth(): XmlElement | undefined {
    return at(issuedDateOf(this.sources.converted), "month")[0];
  }

  facts(json: Metadata): PackageFacts {
    const { jats } = this.sources;
    const { date, year = date?.slice(0, 4) } = this.metadata.publication_date ?? {};
    const pool = poolOf(this.people.contributors, jats);
    const isEmpty = !pool.affiliations?.length && !pool.identifier?.length;
    const listed = this.habits.includes("own-fields") ? [] : (this.metadata.author ?? []);
    return {
      issns: readIssns(jats),
      year: Number(year) || undefined,
      licence: readLicence(jats),
      people: [...(json.author ?? []), ...listed, ...(isEmpty ? [] : [pool])],
      hasJsonAuthors: true,
      hasElectronicMonth: this.dspaceMonth !== undefined,
      stall: this.stalls.map(sentenceOf)[0],
      badDate: this.badDates(json).map(sentenceOf)[0],
    };
  }

  private get published(): PublicationDate | undefined {
    if (!this.habits.includes("dates-by-type")) return this.sources.good.metadata.publication_date;
    const date = this.dates.published?.time;
    return date ? { date } : undefined;
  }

  private ownFields(): Metadata {
    const { jats, europePmc } = this.sources;
    const { accepted, received } = this.dates;
    return mergeAsDeployed(europePmc, {
      journal: readJournal(jats),
      article: readDescription(jats),
      author: this.people.authors.flatMap(({ person, replacedBy }) => (replacedBy ? [] : person)),
      publication_date: this.published,
      accepted_date: accepted?.time,
      history_date: received?.time ? [{ date_type: "received", date: received.time }] : undefined,
    });
  }

  private goodFields(): Metadata {
    const { metadata } = this.sources.good;
    return { ...metadata, publication_date: this.published, author: metadata.author?.map(this.respacer()) };
  }

  /** The good reader's affiliations, by the element that they come from. */
  private goodAffiliations(): Map<object | undefined, Affiliation[]> {
    const { metadata, sources } = this.sources.good;
    const everyone = [...(metadata.author ?? []), ...(metadata.contributor ?? [])];
    return groupBy(new Set(everyone.flatMap(({ affiliations = [] }) => affiliations)), (one) => sources?.get(one));
  }

  private respacer(): (person: Person) => Person {
    const spaced = new Map<Affiliation, Affiliation>();
    const good = this.habits.includes("spaced-affiliations") ? this.goodAffiliations() : undefined;
    for (const aff of this.sources.jats.all("aff")) {
      const [only, second] = good?.get(aff) ?? [];
      if (only && !second) spaced.set(only, { ...only, raw: spacedText(aff) });
    }
    return (person) => ({ ...person, affiliations: person.affiliations?.map((one) => spaced.get(one) ?? one) });
  }
}
