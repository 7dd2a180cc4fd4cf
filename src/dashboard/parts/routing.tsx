import type { Child } from "hono/jsx";
import type { Reason } from "../../model/notification.js";
import type { Accounts } from "../../router/accounts.js";
import { escapeRegex } from "../../text/escape-regex.js";
import type { Markup } from "../visit.js";
import { counted, parameterTitles, shortened } from "../wording.js";
import { Folded } from "./basics.js";
import { withFields } from "./findings.js";

const CONTEXT = 120;

/** The text that matched, with the repository's setting marked in it, or beside it if it is written differently there. */
function found({ found, value }: Reason): Child {
  const start = found.search(new RegExp(escapeRegex(value.slice(0, 500)), "i"));
  if (start < 0) return [<mark>{value}</mark>, ` matches ${shortened(found, 2 * CONTEXT)}`];
  const end = start + value.length;
  const before = start > CONTEXT ? `…${found.slice(start - CONTEXT, start)}` : found.slice(0, start);
  return [before, <wbr />, <mark>{found.slice(start, end)}</mark>, shortened(found.slice(end), CONTEXT)];
}

const ReasonItem = ({ reason }: { reason: Reason }): Markup => (
  <li>
    <span class="muted">{parameterTitles[reason.parameter]}</span>
    <span>{found(reason)}</span>
  </li>
);

function introduction(accounts: Accounts): string {
  const names = accounts.activeRepositories().map(({ id, organisation }) => organisation ?? id);
  if (names.length < 2 || names.length > 3)
    return `This router has ${counted(names.length, "repository", "repositories")}.`;
  return `The repositories here are ${new Intl.ListFormat("en-GB").format(names)}.`;
}

interface RecipientsProps {
  accounts: Accounts;
  targets: string[];
  reasons: Reason[];
  notes: string[];
  /** Whether routing stopped on an error, so that what the repositories look for is beside the point. */
  stalled?: boolean;
}

/** Who receives a notification and why, or why nobody does. */
export function Recipients({ accounts, targets, reasons, notes, stalled }: RecipientsProps): Markup {
  const recipients = targets.map((id) => (
    <li>
      <a href={`./accounts#account-${id}`}>
        <strong>{accounts.get(id)?.organisation ?? id}</strong>
      </a>{" "}
      <code>{id}</code>
      <Folded
        kind="reasons"
        most={4}
        items={reasons.filter(({ repository }) => repository === id).map((reason) => <ReasonItem reason={reason} />)}
      />
    </li>
  ));
  return (
    <div class="stack">
      {targets.length > 0 && <Folded kind="recipients" most={8} items={recipients} />}
      {notes.length > 0 && <Folded kind="notes" most={4} items={notes.map((note) => <li>{withFields(note)}</li>)} />}
      {stalled && <p class="muted">Nobody receives it. The publisher's client is told nothing.</p>}
      {targets.length === 0 && !stalled && (
        <p class="muted">
          {introduction(accounts)} See <a href="./accounts#repositories">what they look for</a>, or{" "}
          <a href="./accounts#own">add your own</a>. A real router would not tell the publisher that nothing matched.
        </p>
      )}
    </div>
  );
}
