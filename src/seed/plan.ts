import type { Account, JournalLicence, PackageFormat } from "../model/config.js";
import { idOf } from "../model/ids.js";
import type { Metadata } from "../model/metadata.js";
import type { Link, Received, Submission } from "../model/notification.js";
import type { Policy, RoutingContext, Selection } from "../model/policy.js";
import { filesAndJats, type ServiceName } from "../model/services.js";
import {
  journals,
  type LocalAuthor,
  makeArticle,
  organisations,
  type SeedJournal,
  type SeedOrganisation,
} from "./article.js";
import { fileNamesOf } from "./file-names.js";
import { mix } from "./random.js";

export interface SeedSettings {
  service: ServiceName;
  policy: Policy;
  seed: number;
  count: number;
  /** When the feed ends. */
  end: number;
  accounts: Account[];
  repositories: Account[];
  licences: JournalLicence[];
}

/** All that decides where a seeded article goes. */
export interface Recipe {
  publisher: Account;
  journal: SeedJournal;
  local: LocalAuthor[];
  grant?: string;
  packaged: boolean;
}

/** A recipe, and what the service's own routing made of it. */
export interface Slot extends Recipe {
  selection: Selection;
  targets: string[];
  formats: PackageFormat[];
}

export interface Invention {
  publisher: Account;
  received: Received;
  /** What the package's JATS says. */
  source: Metadata;
}

export const seededLicence: JournalLicence = {
  id: "seeded-journals",
  type: "gold",
  journals: journals.map(({ issns }) => ({ issns, embargo_months: 0 })),
};

/** Where the pages of seeded articles' publishers are served. */
export const PUBLISHER_SITE = "/_publisher";

const FEWEST_RECIPES = 24;
const STAND_IN: Account = { id: "seed", role: "publisher", key: "", enabled: true, organisation: "Larkspur Press" };

/** The ways in which an article can belong to a repository, the usual one first. */
function cluesFor({ match = {} }: Account, turn: number): Pick<Recipe, "local" | "grant">[] {
  const next = (list: string[] = []): string | undefined => list[turn % list.length];
  const [organisation, domain, grant] = [next(match.name_variants), next(match.domains), next(match.grants)];
  const [type, ...id] = next(match.org_ids)?.split(":") ?? [];
  const authors: LocalAuthor[] = [
    { organisation, domain },
    { organisation, postcode: next(match.postcodes), orgId: type ? { type, id: id.join(":") } : undefined },
    { domain },
    { orcid: next(match.orcids) },
    { email: next(match.emails) },
  ];
  const byAuthor = authors.filter((author) => Object.values(author).some(Boolean)).map((one) => ({ local: [one] }));
  return grant ? [...byAuthor, { local: [], grant }] : byAuthor;
}

/**
 * A cycle of recipes that seeded articles follow in turn. Each recipe is really routed, once, and every article made
 * from it goes the same way; that is what lets a feed of millions be indexed by arithmetic.
 */
export class Plan {
  /** Only those that reach a repository. */
  readonly slots: Slot[];
  /** Reaches nobody, unless a repository takes everything. */
  readonly stray: Slot;
  private readonly publishers: Account[];
  private readonly neutral: SeedOrganisation[];

  constructor(private readonly settings: SeedSettings) {
    const publishers = settings.accounts.filter(({ role, enabled }) => role === "publisher" && enabled);
    this.publishers = publishers.length > 0 ? publishers : [STAND_IN];
    this.neutral = neutralOrganisations(settings);
    this.stray = this.route({ ...this.recipe(0), local: [], grant: undefined });
    const length = Math.max(FEWEST_RECIPES, settings.repositories.length);
    this.slots = Array.from({ length }, (_, index) => this.route(this.recipe(index))).filter(
      ({ targets }) => targets.length > 0,
    );
  }

  invent(recipe: Recipe, serial: number, received: number): Invention {
    const { service, seed, policy } = this.settings;
    const { publisher, journal, local, grant, packaged } = recipe;
    const source = makeArticle({
      seed: service === "pubrouter" ? seed : ~seed,
      series: service === "pubrouter" ? undefined : "-de",
      serial,
      received,
      journal,
      publisher: publisher.organisation ?? publisher.id,
      organisations: this.neutral,
      local,
      grant,
    });
    const submission: Submission = {
      event: "published",
      provider: { agent: `${publisher.id}-feeder/2.1`, ref: `ms-${serial}` },
      content: packaged ? { packaging_format: filesAndJats[service] } : undefined,
      links: !packaged || serial % 4 === 0 ? linksFor(idOf(service, serial, seed)) : undefined,
      metadata: {},
    };
    // The article arrives as if read from JATS, so that the service maps it as it would any other.
    const article = { metadata: source, keywords: source.article?.subject ?? [], emails: [], doubts: [] };
    const arrival = { submission, publisher, article, package: packaged ? fileNamesOf(source) : undefined };
    // Serial 0 is the recipe's own trial, which decides the recipients, and so is never varied.
    const orcids = local.map(({ orcid }) => orcid);
    const styled = serial > 0 ? policy.restyle(arrival, mix(serial, seed + 1), orcids) : arrival;
    return { publisher, source: styled.article?.metadata ?? source, received: policy.receive(styled) };
  }

  contextFor({ publisher }: Recipe, now: number): RoutingContext {
    return { repositories: this.settings.repositories, licences: this.settings.licences, publisher, now };
  }

  private recipe(index: number): Recipe {
    const { seed, repositories } = this.settings;
    const turn = Math.floor(index / Math.max(1, repositories.length));
    const clue = (at: number, which: number): Pick<Recipe, "local" | "grant"> => {
      const repository = repositories[at % repositories.length];
      const clues = repository ? cluesFor(repository, turn) : [];
      return clues[which % clues.length] ?? { local: [] };
    };
    const { local, grant } = clue(index, turn % 2 === 0 ? 0 : (turn + 1) / 2);
    const shared = index % 5 === 4 && repositories.length > 1;
    const journal = mix(seed, index) % journals.length;
    return {
      publisher: this.publishers[journal % this.publishers.length] as Account,
      journal: journals[journal] as SeedJournal,
      local: shared ? [...local, ...clue(index + 1, 0).local] : local,
      grant,
      packaged: index % 7 !== 2 && index % 7 !== 6,
    };
  }

  private route(recipe: Recipe): Slot {
    const { policy, end } = this.settings;
    const selection = policy.select(this.invent(recipe, 0, end).received, this.contextFor(recipe, end));
    const targets = selection.targets.map(({ id }) => id);
    return { ...recipe, selection, targets, formats: policy.formats(selection.targets) };
  }
}

/** Co-authors are drawn at random, so only from organisations that no repository looks for. */
function neutralOrganisations({ policy, repositories }: SeedSettings): SeedOrganisation[] {
  const matchNobody = (candidates: SeedOrganisation[]): boolean => {
    const author = candidates.map(({ affiliation, domain }) => ({
      affiliations: [affiliation],
      identifier: [{ type: "email", id: `author@${domain}` }],
    }));
    return policy.match({ author }, repositories).length === 0;
  };
  return matchNobody(organisations) ? organisations : organisations.filter((one) => matchNobody([one]));
}

export function linksFor(id: string): Link[] {
  return [
    { type: "splash", format: "text/html", url: `${PUBLISHER_SITE}/${id}` },
    { type: "fulltext", format: "application/pdf", url: `${PUBLISHER_SITE}/${id}/article.pdf` },
  ];
}
