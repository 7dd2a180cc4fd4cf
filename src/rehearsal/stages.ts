import type { Behaviour } from "../apis/behaviour.js";
import { applyQuirk, type Quirk } from "../apis/quirk.js";
import { behavioursFor, quirks } from "../apis/quirks.js";
import type { Account } from "../model/config.js";
import type { Received } from "../model/notification.js";
import type { RoutingContext } from "../model/policy.js";
import type { ServiceName } from "../model/services.js";

interface Stage {
  quirk: Quirk;
  behaviour: Behaviour;
}

/** The service as it is after each of the quirks, which are applied in turn. */
function stagesFrom(base: Behaviour, applied: Quirk[]): Stage[] {
  let behaviour = base;
  return applied.map((quirk) => {
    behaviour = applyQuirk(behaviour, quirk);
    return { quirk, behaviour };
  });
}

function matchingAll(base: Behaviour): Behaviour {
  const select: Behaviour["routing"]["select"] = (received, context, self) => ({
    ...base.routing.select(received, { ...context, repositories: [] }, self),
    targets: context.repositories,
    notes: [],
  });
  return { ...base, routing: { ...base.routing, select } };
}

/** A service on its way from the documents to the quirks that are on, for finding the quirk that makes a difference. */
export class Stages {
  readonly documented: Behaviour;
  private readonly all: Stage[];
  /** Those that change who is selected, in a service where every repository matches. */
  private readonly selecting: Stage[];

  constructor(service: ServiceName, quirksOn: string[]) {
    const applied = quirks[service].filter(({ id }) => quirksOn.includes(id));
    this.documented = behavioursFor([])[service];
    this.all = stagesFrom(this.documented, applied);
    const base = matchingAll(this.documented);
    this.selecting = stagesFrom(base, applied).filter(
      ({ behaviour }, at, stages) => behaviour.routing.select !== (stages[at - 1]?.behaviour ?? base).routing.select,
    );
  }

  /** The quirk that would keep a notification from a repository however well it matched, and the reason that it gives. */
  barrier(received: Received, context: RoutingContext, repository: Account): { quirk: Quirk; why: string } | undefined {
    const alone = { ...context, repositories: [repository] };
    for (const { quirk, behaviour } of this.selecting) {
      const { targets, notes } = behaviour.routing.select(received, alone, behaviour);
      if (targets.length === 0) return { quirk, why: notes[0] ?? quirk.deployed };
    }
    return undefined;
  }

  /** Finds, by halving, a quirk with which something stops holding. It holds with no quirks, and not with all of them. */
  async culprit(holds: (behaviour: Behaviour) => Promise<boolean>): Promise<Quirk | undefined> {
    let [good, bad] = [-1, this.all.length - 1];
    while (bad - good > 1) {
      const middle = (good + bad) >> 1;
      if (await holds((this.all[middle] as Stage).behaviour)) good = middle;
      else bad = middle;
    }
    return this.all[bad]?.quirk;
  }
}
