import type { ActiveFault, Fault } from "../../http/faults.js";
import { apiNames } from "../../model/services.js";
import { operationIds } from "../apis.js";
import type { Markup, Visit } from "../visit.js";
import { counted, number, shortened } from "../wording.js";
import { Action, Field, type Option, Select } from "./forms.js";

const EFFECTS: [Fault, string][] = [
  [{ status: 503 }, "Answer 503"],
  [{ status: 500 }, "Answer 500"],
  [{ status: 429, retryAfter: 2 }, "Answer 429, retry after 2 s"],
  [{ status: 401 }, "Answer 401"],
  [{ html: true }, "Answer 502 as an HTML page"],
  [{ body: "" }, "Answer with your own body"],
  [{ redirect: 1 }, "Redirect, and then serve"],
  [{ drop: true }, "Drop the connection"],
  [{ truncate: true }, "Cut the body short"],
  [{ corruptZip: true }, "Corrupt the zip"],
  [{}, "Only delay, or add headers"],
];

const LONGEST_SHOWN = 200;

function effectOf({ delay, html, body, headers = {}, redirect, retryAfter, ...fault }: Fault): string {
  const { status = html ? 502 : body === undefined ? undefined : 200 } = fault;
  const text = body === undefined ? undefined : shortened(JSON.stringify(body), LONGEST_SHOWN);
  const steps = [
    delay && `wait ${delay}`,
    redirect
      ? `redirect ${counted(redirect, "time")}${status ? ` with ${status}` : ""}`
      : status && `answer ${status}${html ? " as an HTML page" : ""}${text ? ` with ${text}` : ""}`,
    retryAfter !== undefined && `retry after ${retryAfter} s`,
    fault.drop && "drop the connection",
    fault.truncate && "cut the body short",
    fault.corruptZip && "corrupt the zip",
    ...Object.entries(headers).map(([name, value]) => `set ${name}: ${shortened(value, LONGEST_SHOWN)}`),
  ];
  return steps.filter(Boolean).join(", ");
}

function scopeOf({ operation, api, account, notification, query = {}, ...fault }: ActiveFault): string {
  const { skip, probability, times, hits } = fault;
  const parameters = Object.entries(query).map(([name, value]) => `${name}=${value}`);
  const aim = [
    operation ?? "any operation",
    api && `in ${api}`,
    account && `by ${account}`,
    notification !== undefined && `for notification ${notification}`,
    parameters.length > 0 && `with ${parameters.join("&")}`,
  ];
  const parts = [
    aim.filter(Boolean).join(" "),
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
        <fieldset>
          <legend>What happens</legend>
          <Select name="..." label="Effect" options={effects} />
          <Field name="redirect" label="Hops" kind="short for-redirect" type="number" min="1" placeholder="1" />
          <Field name="status" label="Status" kind="short for-body" type="number" placeholder="200" />
          <Field name="delay" label="Delay" kind="short" placeholder="e.g. 2s" />
          <label class="field long">
            <span>Headers, one a line</span>
            <textarea name="headers" rows={1} placeholder="e.g. Content-Type: text/html" data-as="headers" />
          </label>
          <label class="field whole for-body">
            <span>Answer's text</span>
            <textarea name="body" rows={3} data-as="typed" />
          </label>
        </fieldset>
        <fieldset>
          <legend>To which requests</legend>
          <Select name="operation" label="Operation" options={[["", "Any"], ...operationIds]} />
          <Select name="api" label="API" options={[["", "Any"], ...apiNames]} />
          <Select name="account" label="Account" options={[["", "Any"], ...accounts]} />
          <Field name="notification" label="Notification id" kind="medium" placeholder="Any" />
          <Field name="query" label="Query" kind="medium" placeholder="e.g. page=2" data-as="query" />
          <Field name="times" label="Times" kind="short" type="number" min="1" placeholder="always" />
        </fieldset>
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
