import type { Behaviour, Call, ReadDeposit } from "../apis/behaviour.js";
import { assemble } from "../apis/deposit.js";
import { EarlyReply } from "../apis/refusal.js";
import type { Runtime } from "../http/runtime.js";
import { findReasons } from "../matching/match.js";
import type { Account } from "../model/config.js";
import { InputError } from "../model/errors.js";
import type { Loss } from "../model/loss.js";
import type { Reason, Routing } from "../model/notification.js";
import type { RoutingContext } from "../model/policy.js";
import { quote } from "../model/violations.js";
import { Stages } from "./stages.js";

/** A loss as a rehearsal reports it. */
export interface FoundLoss extends Omit<Loss, "unseen"> {
  /** The quirk that keeps it from a repository, if no one place in the file does. */
  quirk?: string;
  /** The notification's position, if it came in a list. */
  index?: number;
}

type Explanation = Omit<FoundLoss, "what" | "effect">;

/** Whether the deposit itself comes to grief, and not just a part of what it says. */
export const isGrave = ({ what }: Pick<Loss, "what">): boolean => what === "stall" || what === "broken-feed";

const rankOf = (loss: FoundLoss): number => (isGrave(loss) ? 0 : loss.what === "recipient" ? 1 : 2);

/** By the quirk that bars the way. Any other is a setting of the repository's. */
const WAYS_PAST: Record<string, string> = {
  "licence-required":
    "Send JATS with the ISSN and date of a licensed journal. If DeepGreen has the licence, describe it in the configuration too.",
  "duplicates-dropped": "Send a DOI again only with something new, such as the PDF or a later version.",
};

const stagesByBehaviour = new WeakMap<Behaviour, Stages>();

function stagesOf({ behaviours, quirks }: Runtime, { behaviour: { service } }: Call): Stages {
  const stages = stagesByBehaviour.get(behaviours[service]) ?? new Stages(service, quirks);
  stagesByBehaviour.set(behaviours[service], stages);
  return stages;
}

/** Works out why repositories that the documented service would send a deposit to do not get it. */
class LostRecipients {
  private readonly reached = new Map<Behaviour, Promise<Account[] | undefined>>();
  private blamed?: Map<string, Loss>;

  constructor(
    private readonly deposit: ReadDeposit,
    private readonly call: Call,
    private readonly stages: Stages,
    private readonly context: RoutingContext,
    private readonly losses: Loss[],
  ) {}

  /** Those that are not in `settled`. */
  async beyond(settled: Set<string | undefined>): Promise<FoundLoss[]> {
    const { documented } = this.stages;
    const { arrival, opened } = this.deposit;
    const article = opened?.contents?.xml.find((file) => file.article)?.article;
    const received = documented.sending.receive({ ...arrival, article }, documented);
    const { targets, reasons } = documented.routing.select(received, this.context, documented);
    const lost: FoundLoss[] = [];
    for (const target of targets.filter(({ id }) => !settled.has(id))) {
      const { id, organisation = id } = target;
      const reason = reasons.find(({ repository }) => repository === id);
      const causes = this.plainCauses(target);
      const effect = `${organisation} will not receive this.`;
      for (const why of causes.length > 0 ? causes : [await this.quirkAtFault(target, reason)])
        lost.push({ ...why, what: "recipient", effect, repository: id });
    }
    return lost;
  }

  /** A clue that is lost and a quirk that bars the way are both given, since both must be mended. */
  private plainCauses(repository: Account): Explanation[] {
    const stall = this.losses.find(({ what }) => what === "stall");
    return stall ? [stall] : [this.hiding(repository), this.barring(repository)].filter((why) => why !== undefined);
  }

  private barring(repository: Account): Explanation | undefined {
    const barrier = this.stages.barrier(this.deposit.received, this.context, repository);
    if (!barrier) return undefined;
    // Without its date of publication, an article is under no licence.
    const date = this.losses.find(({ what, unseen }) => what === "date" && unseen);
    const { id } = barrier.quirk;
    const remedy = WAYS_PAST[id] ?? "Only the repository can change that, in its settings.";
    return date ?? { kind: id, quirk: id, cause: barrier.why, remedy };
  }

  /** The first loss that hides from routing something that the repository looks for. */
  private hiding({ id }: Account): Loss | undefined {
    const { comparisons } = this.stages.documented.routing;
    this.blamed ??= new Map(
      this.losses.toReversed().flatMap((loss) => {
        const unseen = loss.what === "date" ? undefined : loss.unseen;
        const reasons = unseen ? findReasons(unseen, this.context.repositories, comparisons) : [];
        return reasons.map(({ repository }) => [repository, loss] as const);
      }),
    );
    return this.blamed.get(id);
  }

  private async quirkAtFault(repository: Account, reason: Reason | undefined): Promise<Explanation> {
    const quirk = await this.stages.culprit(async (behaviour) => {
      const reached = this.reached.get(behaviour) ?? this.reachedBy(behaviour);
      this.reached.set(behaviour, reached);
      return (await reached)?.includes(repository) ?? true;
    });
    const name = repository.match?.name_variants?.[0];
    return {
      kind: quirk?.id ?? "unrouted",
      quirk: quirk?.id,
      cause: `It looks for ${quote(reason?.value)}, which the real server misses (quirk ${quirk?.id}). ${quirk?.deployed}`,
      remedy: name
        ? `Give an author of the article an affiliation that has ${quote(name)} as plain text.`
        : "Ask the repository to match on its name too.",
    };
  }

  /** Undefined if the service would refuse the deposit, as one with only some of the quirks may. */
  private async reachedBy(behaviour: Behaviour): Promise<Account[] | undefined> {
    const { zip, arrival } = this.deposit;
    const call = { ...this.call, behaviour, caller: arrival.publisher };
    try {
      const opened =
        zip && (await behaviour.sending.openPackage(zip, arrival.submission.content?.packaging_format, call));
      return behaviour.routing.select(assemble(arrival.submission, opened, call).received, this.context, behaviour)
        .targets;
    } catch (error) {
      if (error instanceof InputError || error instanceof EarlyReply) return undefined;
      throw error;
    }
  }
}

/**
 * What the quirks cost a deposit that was routed to `targets`: stalls and broken feeds, then recipients, then the rest
 * by line. It throws an `InputError` if a second reading or matching passes a limit.
 */
export async function lossesOf(
  runtime: Runtime,
  deposit: ReadDeposit,
  call: Call,
  { targets, at }: Pick<Routing, "targets" | "at">,
): Promise<FoundLoss[]> {
  const { state, quirks } = runtime;
  if (quirks.length === 0) return [];
  const context = {
    repositories: state.accounts.activeRepositories(),
    publisher: deposit.arrival.publisher,
    licences: state.licences,
    now: at,
    previous: state.ledger(call.behaviour.service).previous(deposit.received),
  };
  const reached = new Set<string | undefined>(targets);
  const own = (await call.behaviour.sending.losses(deposit, call)).filter(({ repository }) => !reached.has(repository));
  const settled = new Set([...reached, ...own.map(({ repository }) => repository)]);
  const recipients = await new LostRecipients(deposit, call, stagesOf(runtime, call), context, own).beyond(settled);
  return [...own, ...recipients]
    .map(({ unseen: _, ...loss }: Loss): FoundLoss => loss)
    .sort((a, b) => rankOf(a) - rankOf(b) || (a.line ?? 0) - (b.line ?? 0));
}
