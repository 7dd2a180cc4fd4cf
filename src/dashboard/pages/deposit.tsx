import type { Reply } from "../../apis/reply.js";
import { exchange } from "../../http/exchange.js";
import type { HttpRequest } from "../../http/request.js";
import type { Account } from "../../model/config.js";
import { InputError } from "../../model/errors.js";
import { type ApiName, apiNames } from "../../model/services.js";
import { answerOf, errorsIn, succeeded } from "../../rehearsal/answers.js";
import { rehearse } from "../../rehearsal/rehearse.js";
import { groupFiles, requestFor } from "../../rehearsal/submissions.js";
import { usualApi } from "../apis.js";
import { Findings } from "../parts/findings.js";
import { type Option, Select } from "../parts/forms.js";
import { Icon } from "../parts/icon.js";
import { Layout } from "../parts/layout.js";
import { RehearsalReport } from "../parts/rehearsal.js";
import { MOST_FILES, withUpload } from "../upload.js";
import { choice, href, type Markup, type Visit } from "../visit.js";
import { accountTitle, apiTitle, counted } from "../wording.js";

/** Those that can send come first. */
function senders({ runtime }: Visit): Account[] {
  const rank = ({ role, enabled }: Account): number => (enabled ? 0 : 2) + (role === "publisher" ? 0 : 1);
  return runtime.state.accounts
    .all()
    .filter(({ role }) => role !== "repository")
    .sort((a, b) => rank(a) - rank(b));
}

const chosenApi = (visit: Visit): ApiName => choice(visit, "api", apiNames) ?? usualApi;

function chosenSender(visit: Visit): Account {
  const all = senders(visit);
  const ids = all.map(({ id }) => id);
  const chosen = choice(visit, "publisher", ids);
  const sender = all.find(({ id }) => id === chosen) ?? all[0];
  if (sender) return sender;
  throw new InputError("No account can send. Add one with the role publisher to the configuration.");
}

export function depositPage(visit: Visit): Markup {
  const apis = apiNames.map((api): Option => [api, apiTitle(api)]);
  const publishers = senders(visit).map(
    (one): Option => [one.id, accountTitle(one) + (one.enabled ? "" : ", switched off")],
  );
  const mostBytes = visit.runtime.state.limits.package_bytes;
  return (
    <Layout visit={visit} title="Deposit" section="deposit">
      <p class="lead">
        See what the router reads from your files, what is wrong with them, and who would receive them. Nothing is
        stored until you press Deposit.
      </p>
      <form id="upload" class="stack" data-most-files={MOST_FILES} data-most-bytes={mostBytes}>
        <div class="row">
          <Select name="api" label="API" value={chosenApi(visit)} options={apis} />
          <Select name="publisher" label="Send as" value={chosenSender(visit).id} options={publishers} />
        </div>
        <label class="dropzone">
          <input type="file" multiple class="unseen" />
          <Icon name="deposit" />
          <strong>Drop files here, or choose them</strong>
          <span class="muted">
            Zip packages, JATS articles, JSON notifications or lists, or a JSON file with its zip
          </span>
        </label>
      </form>
      <p id="progress" role="status" />
      <div id="reports" class="stack">
        <p class="row muted">
          No file at hand?
          <button type="button" class="small" data-sample>
            Try a sample package
          </button>
        </p>
      </div>
    </Layout>
  );
}

/** What would become of the uploaded files. The router itself is left as it is. */
export function validateUpload(visit: Visit): Promise<Markup> {
  const [api, sender] = [chosenApi(visit), chosenSender(visit)];
  return withUpload(visit, async (files) => {
    const sets = groupFiles(files);
    const reports: Markup[] = [];
    const tally = { passed: 0, lossy: 0, accepted: 0 };
    for (const set of sets) {
      const rehearsal = await rehearse(visit.runtime, api, set, sender.id);
      const places = set.names.map((name) => files.findIndex((file) => file.name === name));
      if (rehearsal.passed) tally.passed++;
      if (rehearsal.passed && rehearsal.losses.length > 0) tally.lossy++;
      if (rehearsal.notifications.length > 0) tally.accepted++;
      reports.push(<RehearsalReport visit={visit} rehearsal={rehearsal} places={places} open={sets.length === 1} />);
    }
    const lossy = tally.lossy > 0 ? ` (${tally.lossy} with losses)` : "";
    const summary = `Checked ${counted(sets.length, "deposit")} against ${api}: ${tally.passed} valid${lossy}, ${sets.length - tally.passed} with errors.`;
    return (
      <div class="stack" data-summary={summary}>
        {tally.accepted > 1 && (
          <p class="deposit-all">
            <button type="button" data-deposit-all>
              {tally.accepted === sets.length ? "Deposit all" : "Deposit all but the refused"}
            </button>
          </p>
        )}
        {reports}
      </div>
    );
  });
}

function Receipt({ sent, reply }: { sent: HttpRequest; reply: Reply }): Markup {
  if (reply.status === 0) {
    return (
      <p class="notice bad">
        A <a href="./controls#faults">fault</a> dropped the connection. Nothing was stored.
      </p>
    );
  }
  const answer = answerOf(sent, reply);
  const id = reply.json?.id;
  return (
    <>
      {succeeded(reply) && (
        <p class="notice good" data-stored>
          Deposited ({answer.status}).{" "}
          {id ? (
            <a href={href("notification", { id: `${id}` })}>Open notification {`${id}`}</a>
          ) : (
            <a href="./">Open the inbox</a>
          )}
        </p>
      )}
      <Findings kind="error" findings={errorsIn(reply, answer)} />
    </>
  );
}

/** Really sends the uploaded files, as a publisher's client would: faults can strike, and the journal shows it. */
export function depositUpload(visit: Visit): Promise<Markup> {
  const [api, { key }] = [chosenApi(visit), chosenSender(visit)];
  return withUpload(visit, async (files) => {
    const receipts: Markup[] = [];
    for (const set of groupFiles(files)) {
      const sent = requestFor(set, api, "notification", key, new URL(visit.request.url).origin);
      receipts.push(<Receipt sent={sent} reply={await exchange(visit.runtime, sent)} />);
    }
    return <div class="stack">{receipts}</div>;
  });
}
