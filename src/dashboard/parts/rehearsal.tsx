import type { Child } from "hono/jsx";
import { authorAffiliations, authorIds, grantNumbers } from "../../matching/clues.js";
import { affiliationText, doiOf, type Metadata } from "../../model/metadata.js";
import { type ApiName, filesAndJats, serviceOf } from "../../model/services.js";
import type { Answer } from "../../rehearsal/answers.js";
import type { FoundLoss } from "../../rehearsal/losses.js";
import type { Outcome, Rehearsal } from "../../rehearsal/rehearse.js";
import type { Markup, Visit } from "../visit.js";
import { counted, fileSize, number, shortened } from "../wording.js";
import { Findings, withFields } from "./findings.js";
import { Losses } from "./losses.js";
import { ArticleMetadata } from "./metadata.js";
import { Recipients } from "./routing.js";

const MOST_OUTCOMES = 50;
const MOST_FILES = 200;

function cluesIn(metadata: Metadata): string {
  const distinct = (texts: string[]): number => new Set(texts).size;
  return [
    counted(distinct(authorAffiliations(metadata).map(affiliationText)), "affiliation"),
    counted(distinct(authorIds(metadata, "email")), "e-mail address", "e-mail addresses"),
    counted(distinct(authorIds(metadata, "orcid")), "ORCID"),
    counted(distinct(grantNumbers(metadata)), "grant number"),
  ].join(", ");
}

function OutcomeReport({ visit, outcome, children }: { visit: Visit; outcome: Outcome; children?: Child }): Markup {
  const { index, metadata, files, article, repositories, notes, stalled, outgoing } = outcome;
  const reasons = repositories.flatMap(({ id, reasons }) => reasons.map((reason) => ({ ...reason, repository: id })));
  const fileItems = files.slice(0, MOST_FILES).map(({ name, size }) => (
    <li>
      {name}{" "}
      <span class="muted">
        {fileSize(size)}
        {name === article && ", read as the article"}
      </span>
    </li>
  ));
  const read = [metadata.journal?.title, doiOf(metadata), counted(metadata.author?.length ?? 0, "author")];
  return (
    <div class="outcome-report">
      <section>
        <h3>
          {repositories.length > 0 ? "Who" : "Why nobody"} would receive{" "}
          {index === undefined ? "it" : `item [${index}]`}
        </h3>
        <Recipients
          accounts={visit.runtime.state.accounts}
          targets={repositories.map(({ id }) => id)}
          reasons={reasons}
          notes={notes}
          stalled={stalled}
        />
      </section>
      <section>
        <h3>What was read</h3>
        <p dir="auto">{metadata.article?.title ?? "Untitled"}</p>
        <p class="muted">{read.filter(Boolean).join(" · ")}</p>
        <p class="muted">To route on: {cluesIn(metadata)}.</p>
      </section>
      {children && <div class="in-full stack">{children}</div>}
      <div class="in-full">
        <details class="more">
          <summary>All the metadata</summary>
          <ArticleMetadata metadata={metadata} />
        </details>
        {files.length > 0 && (
          <details class="more">
            <summary>{counted(files.length, "file")} in the package</summary>
            <ul class="lines">{fileItems}</ul>
          </details>
        )}
        {Object.keys(outgoing).length > 0 && (
          <details class="more">
            <summary>The JSON that a repository would get</summary>
            <pre class="panel">{JSON.stringify(outgoing, null, 2)}</pre>
          </details>
        )}
      </div>
    </div>
  );
}

/** Its badge, and what would happen. Only a deposit that passes and loses nothing is green. */
function verdictOf(rehearsal: Rehearsal): [tone: string, word: string, sentence: string] {
  const { valid, validation, accepted, notifications, losses } = rehearsal;
  if (notifications.length === 0 && !accepted) return ["bad", "refused", "The router would refuse it."];
  if (!accepted)
    return ["bad", "invalid", `The router would take only ${counted(notifications.length, "item")} of this list.`];
  const has = (harm: FoundLoss["what"]): boolean => losses.some(({ what }) => what === harm);
  const failure = [400, 413].includes(validation.status) ? "It fails validation" : "Validation gives no verdict";
  const opening = valid ? "It would be accepted" : `${failure}. A deposit would still be accepted`;
  const subject = notifications.length > 1 ? "some of its items would" : "would";
  if (has("broken-feed")) return ["bad", "breaks feeds", `${opening}, and ${subject} break the feeds.`];
  if (has("stall") || notifications.some(({ stalled }) => stalled))
    return ["bad", "stalls", `${opening}, but ${subject} never be routed.`];
  const reached = new Set(notifications.flatMap(({ repositories }) => repositories.map(({ id }) => id))).size;
  const fate =
    reached > 0 ? `and go to ${counted(reached, "repository", "repositories")}` : "but no repository would receive it";
  const missed = new Set(losses.flatMap(({ repository }) => repository ?? [])).size;
  const cost =
    missed > 0 ? ` It would miss ${counted(missed, "repository", "repositories")} that it should reach.` : "";
  const sentence = `${opening}, ${fate}.${cost}`;
  if (!valid) return ["warn", "invalid", sentence];
  return losses.length > 0 ? ["warn", "has losses", sentence] : ["good", "valid", sentence];
}

/** Most published JATS lacks the version, and a publisher can seldom change the XML. */
function VersionAdvice({ api }: { api: ApiName }): Markup {
  const json = {
    content: { packaging_format: filesAndJats[serviceOf[api]] },
    metadata: { article: { version: "VoR" } },
  };
  return (
    <details class="more">
      <summary>How to give the version without changing the XML</summary>
      <p>
        Save this as a JSON file and drop the two files together. VoR is the published version, AM the accepted
        manuscript.
      </p>
      <pre class="panel">{JSON.stringify(json, null, 2)}</pre>
    </details>
  );
}

const said = ({ path, status, quirk }: Answer): string =>
  `${path} answers ${status}${quirk ? ` (quirk ${quirk})` : ""}`;

interface ReportProps {
  visit: Visit;
  rehearsal: Rehearsal;
  /** Which of the uploaded files it is about, so that the script can send those again to deposit them. */
  places: number[];
  open: boolean;
}

export function RehearsalReport({ visit, rehearsal, places, open }: ReportProps): Markup {
  const { api, otherApi, files, notes, errors, issues, losses, notifications, passed, validation, deposit } = rehearsal;
  const [tone, word, sentence] = verdictOf(rehearsal);
  const counts = [
    errors.length > 0 && counted(errors.length, "error"),
    losses.length > 0 && counted(losses.length, "loss", "losses"),
    issues.length > 0 && counted(issues.length, "issue"),
  ];
  const name = files.join(" + ");
  const worst = errors[0]?.message ?? losses[0]?.effect;
  const troubles = errors.length + losses.length > 0 && [
    <Findings kind="error" findings={errors} about={name}>
      {files.length === 1 &&
        notifications[0]?.article &&
        errors.some(({ field }) => field === "metadata.article.version") && <VersionAdvice api={api} />}
    </Findings>,
    <Losses losses={losses} />,
  ];
  // They follow the recipients, unless the items of a list would bury them.
  const isOne = notifications.length === 1;
  return (
    <article class="report" aria-label={name}>
      <details open={open}>
        <summary>
          <span class={`badge ${tone}`}>{word}</span>
          <span>
            <strong>{name}</strong> <span class="muted">{counts.filter(Boolean).join(", ")}</span>
            <span class="verdict">{sentence}</span>
            {otherApi && (
              <span class="verdict">
                This JSON has the shape of {otherApi}, not {api}. Choose {otherApi} as the API.
              </span>
            )}
            {worst && <span class="first-error muted">{withFields(worst)}</span>}
          </span>
        </summary>
        <div class="stack report-body">
          {!isOne && troubles}
          {notifications.slice(0, MOST_OUTCOMES).map((outcome) => (
            <OutcomeReport visit={visit} outcome={outcome}>
              {isOne && troubles}
            </OutcomeReport>
          ))}
          {notifications.length > MOST_OUTCOMES && (
            <p class="muted">
              Run fakerouter validate to see the other {number(notifications.length - MOST_OUTCOMES)}.
            </p>
          )}
          <Findings kind="issue" findings={issues} about={name} />
          <p class="muted footnote">
            {notes.join(" ")} {said(validation)}, and {said(deposit)}.
          </p>
        </div>
      </details>
      {notifications.length > 0 && (
        <button
          type="button"
          class={passed ? "primary" : undefined}
          data-deposit={places.join()}
          aria-label={`Deposit ${shortened(name, 100)}`}
        >
          Deposit
        </button>
      )}
      <div class="receipt" role="status" />
    </article>
  );
}
