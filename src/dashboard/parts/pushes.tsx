import type { Control, Delivery, PushAttempt, PushStatus } from "../../http/control/control.js";
import type { Notification } from "../../model/notification.js";
import { type Markup, notificationHref, type Visit, wasDeposited } from "../visit.js";
import { counted, fileSize } from "../wording.js";
import { Time } from "./basics.js";
import { withFields } from "./findings.js";
import { Action } from "./forms.js";
import { Message } from "./message.js";

/** With the state of its pushes, and without its SWORD password. */
export type ShownAccount = ReturnType<Control["accounts"]>[number];

const MOST_ATTEMPTS = 20;

const TONES: Record<PushAttempt["status"], string> = {
  deposited: "good",
  unfinished: "queued",
  failed: "bad",
  "nothing-sent": "warn",
  "given-up": "bad",
};

/** How pushing to an account stands, and which notification holds it up. */
export function SwordState({ visit, account: { id, sword } }: { visit: Visit; account: ShownAccount }): Markup {
  const { status, failures, retryAt } = sword as PushStatus;
  const tone = status === "succeeding" ? "good" : status === "problem" ? "warn" : "bad";
  const last =
    status === "succeeding" ? undefined : visit.control.deliveries({ repository: id }).findLast(({ push }) => push);
  const culprit = last && visit.runtime.state.find("deepgreen", last.notification);
  return (
    <span>
      <span class={`badge ${tone}`}>{status}</span> {failures ? `${counted(failures, "failure")} so far. ` : ""}
      {retryAt && ["Nothing is sent until ", <Time of={retryAt} />, ". "]}
      {status === "failing" && "Nothing is sent until a notification is sent again. "}
      {culprit && <a href={`${notificationHref(visit, culprit)}#pushes`}>The last failure</a>}
    </span>
  );
}

function Exchange({ time, method, url, headers, bytes, body, answer, error }: PushAttempt["requests"][number]): Markup {
  return (
    <details class="opens">
      <summary>
        <code>
          <strong>{method}</strong> {url}
        </code>{" "}
        <span class="tag">{answer?.status ?? "no answer"}</span>{" "}
        <span class="muted">
          <Time of={time} /> {error}
        </span>
      </summary>
      <div class="stack">
        <Message
          title={`Request, with ${bytes ? `a body of ${fileSize(bytes)}` : "no body"}`}
          headers={headers}
          body={body}
        />
        {answer && <Message title={`Answer ${answer.status}`} headers={answer.headers} body={answer.body} />}
      </div>
    </details>
  );
}

function Attempt({ repository, time, push }: Delivery & { push: PushAttempt }): Markup {
  const { attempt, format, status, explanation, retryAt, requests } = push;
  return (
    <li id={`attempt-${attempt}-${repository}`}>
      <p class="row">
        <span class={`badge ${TONES[status]}`}>{status.replace("-", " ")}</span>
        <strong>Attempt {attempt}</strong>
        <span class="muted">
          {format} · <Time of={time} />
        </span>
      </p>
      <p>
        {withFields(explanation)} {retryAt && ["It goes on at ", <Time of={retryAt} />, "."]}
      </p>
      {requests.map((request) => (
        <Exchange {...request} />
      ))}
    </li>
  );
}

interface Props {
  visit: Visit;
  notification: Notification;
  /** The notification's deliveries. */
  deliveries: Delivery[];
}

function PushesTo({ visit, notification, deliveries, account }: Props & { account: ShownAccount }): Markup {
  const { id, organisation } = account;
  const attempts = deliveries.flatMap(({ push, ...rest }) => (push && rest.repository === id ? { ...rest, push } : []));
  const action = attempts.length > 0 ? "Send again" : "Send now";
  return (
    <div id={`pushes-${id}`} class="stack">
      <div class="row spread">
        <h3>
          To <a href={`./accounts#account-${id}`}>{organisation ?? id}</a>
        </h3>
        <Action route={`resend?${new URLSearchParams({ notification: notification.id, repository: id })}`}>
          <button type="submit" class="small" aria-label={`${action} to ${id}`}>
            {action}
          </button>
        </Action>
      </div>
      <p>
        <span class="muted">Account:</span> <SwordState visit={visit} account={account} />
      </p>
      <ul class="attempts">
        {attempts
          .slice(-MOST_ATTEMPTS)
          .reverse()
          .map((attempt) => (
            <Attempt {...attempt} />
          ))}
        {attempts.length === 0 && <li class="muted">Not sent yet. Notifications go one at a time, oldest first.</li>}
        {attempts.length > MOST_ATTEMPTS && <li class="muted">The latest {MOST_ATTEMPTS} attempts are listed.</li>}
      </ul>
    </div>
  );
}

const NotPushed = (): Markup => (
  <p class="muted">
    Only deposits are pushed. <a href="./controls#generate">Generate</a> makes samples that are.
  </p>
);

/** Each attempt to push a notification, for the repositories that take theirs by SWORD. */
export function Pushes(props: Props): Markup | null {
  const { visit, notification } = props;
  const targets = notification.service === "deepgreen" ? (notification.routing?.targets ?? []) : [];
  if (!targets.some((id) => visit.runtime.state.accounts.get(id)?.sword)) return null;
  const accounts = visit.control.accounts().filter(({ id, sword }) => sword && targets.includes(id));
  return (
    <section id="pushes" class="card stack" tabindex={-1}>
      <h2>Pushes by SWORD</h2>
      {wasDeposited(visit, notification) ? (
        accounts.map((account) => <PushesTo {...props} account={account} />)
      ) : (
        <NotPushed />
      )}
    </section>
  );
}
