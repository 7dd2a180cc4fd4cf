import type { Health } from "../../http/control/control.js";
import { serviceNames, serviceTitles } from "../../model/services.js";
import { Time } from "../parts/basics.js";
import { Faults } from "../parts/faults.js";
import { Action, Field, type Option, RouteNow, Select } from "../parts/forms.js";
import { Layout } from "../parts/layout.js";
import type { Markup, Visit } from "../visit.js";
import { counted } from "../wording.js";

const STEPS = { "1m": "1 minute", "1h": "1 hour", "1d": "1 day", "91d": "91 days" };

const Clock = ({ now, frozen }: Health): Markup => (
  <section id="clock" class="card stack">
    <h2>Clock</h2>
    <p id="now" data-live>
      <span class="figure">
        <Time of={now} />
      </span>{" "}
      <span class="muted">UTC, {frozen ? "frozen" : "running"}</span>
    </p>
    <Action route="clock" done="The clock has moved.">
      {Object.entries(STEPS).map(([step, title]) => (
        <button type="submit" name="advance" value={step}>
          + {title}
        </button>
      ))}
    </Action>
    <Action route="clock" done="The clock is set.">
      <Field name="set" label="Date or time" required placeholder={now} />
      <button type="submit">Set clock</button>
    </Action>
  </section>
);

function routingText({ routing, frozen }: Health): string {
  if (routing === "manual") return "Routing is manual: deposits wait until you route them.";
  if (routing === "instant") return "Deposits are routed as they arrive.";
  return `A deposit is routed after ${routing} by the router's clock${frozen ? ", which is frozen" : ""}.`;
}

const Queue = (health: Health): Markup => (
  <section id="queue" class="card stack">
    <h2>Queue</h2>
    <p id="queued" data-live>
      <span class="figure">{counted(health.queued, "deposit")}</span> <span class="muted">waiting</span>
    </p>
    <p class="muted">{routingText(health)}</p>
    <RouteNow done="The queue is empty." />
  </section>
);

const Generate = (): Markup => (
  <section id="generate" class="card stack">
    <h2>Generate</h2>
    <p class="muted">Add invented articles to the feeds, routed at once.</p>
    <Action route="generate" done="They are in the inbox.">
      <Field name="count" label="How many" kind="short" type="number" min="1" value="10" required />
      <Select
        name="service"
        label="Service"
        options={[["", "Each service"], ...serviceNames.map((name): Option => [name, serviceTitles[name]])]}
      />
      <button type="submit">Generate</button>
    </Action>
  </section>
);

const Reset = (): Markup => (
  <section id="reset" class="card stack">
    <h2>Reset</h2>
    <p class="muted">
      Return to the seeded state. Deposits, deliveries, saved matching parameters, faults, requests and moves of the
      clock are forgotten.
    </p>
    <Action
      route="reset"
      done="The router is back in its seeded state."
      confirm="Forget every deposit and reset the router?"
    >
      <button type="submit" class="danger">
        Reset the router
      </button>
    </Action>
  </section>
);

export function controlsPage(visit: Visit): Markup {
  const health = visit.control.health();
  return (
    <Layout visit={visit} title="Controls" section="controls" live>
      <p class="lead">
        A test can do all of this through the <a href="./docs?api=control">control API</a>.
      </p>
      <div class="controls">
        <Clock {...health} />
        <Queue {...health} />
        <Faults visit={visit} />
        <Generate />
        <Reset />
      </div>
    </Layout>
  );
}
