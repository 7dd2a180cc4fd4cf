import type { ActiveFault, Fault } from "../../http/faults.js";
import { apiNames } from "../../model/services.js";
import { operationIds } from "../apis.js";
import type { Markup, Visit } from "../visit.js";
import { counted, number } from "../wording.js";
import { Action, type Option, Select } from "./forms.js";

const EFFECTS: [Fault, string][] = [
  [{ status: 503 }, "Answer 503"],
  [{ status: 500 }, "Answer 500"],
  [{ status: 429, retryAfter: 2 }, "Answer 429, retry after 2 s"],
  [{ status: 401 }, "Answer 401"],
  [{ html: true }, "Answer 502 as an HTML page"],
  [{ drop: true }, "Drop the connection"],
  [{ truncate: true }, "Cut the body short"],
  [{ corruptZip: true }, "Corrupt the zip"],
  [{}, "Only delay"],
];

function effectOf({ delay, html, status = html ? 502 : undefined, retryAfter, ...fault }: Fault): string {
  const steps = [
    delay && `wait ${delay}`,
    status && `answer ${status}${html ? " as an HTML page" : ""}`,
    retryAfter !== undefined && `retry after ${retryAfter} s`,
    fault.drop && "drop the connection",
    fault.truncate && "cut the body short",
    fault.corruptZip && "corrupt the zip",
  ];
  return steps.filter(Boolean).join(", ");
}

function scopeOf({ operation, api, account, skip, probability, times, hits }: ActiveFault): string {
  const parts = [
    [operation ?? "any operation", api && `in ${api}`, account && `by ${account}`].filter(Boolean).join(" "),
    skip && `after ${counted(skip, "request")}`,
    probability !== undefined && `with probability ${probability}`,
    times ? `struck ${number(hits)} of ${counted(times, "time")}` : `struck ${counted(hits, "time")}`,
  ];
  return parts.filter(Boolean).join(" · ");
}

const FaultItem = ({ fault }: { fault: ActiveFault }): Markup => (
  <li id={`fault-${fault.id}`}>
    <span class="badge bad">fault {fault.id}</span>
    <span>
      <strong class="effect">{effectOf(fault)}</strong> <span class="muted">{scopeOf(fault)}</span>
    </span>
    <Action method="DELETE" route={`faults?id=${fault.id}`}>
      <button type="submit" class="small" aria-label={`Remove fault ${fault.id}`}>
        Remove
      </button>
    </Action>
  </li>
);

export function Faults({ visit: { runtime, control } }: { visit: Visit }): Markup {
  const faults = control.faults();
  const accounts = runtime.state.accounts.all().map(({ id }) => id);
  const effects = EFFECTS.map(([fault, title]): Option => [JSON.stringify(fault), title]);
  return (
    <section id="faults" class="card stack wide" tabindex={-1}>
      <h2>Faults</h2>
      <p class="muted">Make the APIs fail, to see how a client copes. The first fault that fits a request is used.</p>
      <Action route="faults" done="The fault is set.">
        <Select name="..." label="Effect" options={effects} />
        <Select name="operation" label="Operation" options={[["", "Any"], ...operationIds]} />
        <Select name="api" label="API" options={[["", "Any"], ...apiNames.toSorted()]} />
        <Select name="account" label="Account" options={[["", "Any"], ...accounts]} />
        <label class="field short">
          <span>Delay</span>
          <input name="delay" placeholder="e.g. 2s" />
        </label>
        <label class="field short">
          <span>Times</span>
          <input name="times" type="number" min="1" placeholder="always" />
        </label>
        <button type="submit">Add fault</button>
      </Action>
      <ul id="active-faults" class="faults" data-live>
        {faults.map((fault) => (
          <FaultItem fault={fault} />
        ))}
        {faults.length === 0 && <li class="muted">No faults are set.</li>}
      </ul>
    </section>
  );
}
