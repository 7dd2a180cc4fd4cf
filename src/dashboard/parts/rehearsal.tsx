import { authorAffiliations, authorIds, grantNumbers } from "../../matching/clues.js";
import { affiliationText, doiOf, type Metadata } from "../../model/metadata.js";
import { type ApiName, filesAndJats, serviceOf } from "../../model/services.js";
import type { Answer } from "../../rehearsal/answers.js";
import type { Outcome, Rehearsal } from "../../rehearsal/rehearse.js";
import type { Markup, Visit } from "../visit.js";
import { counted, fileSize, number, shortened } from "../wording.js";
import { Findings, withFields } from "./findings.js";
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

function OutcomeReport({ visit, outcome }: { visit: Visit; outcome: Outcome }): Markup {
  const { index, metadata, files, article, repositories, notes, outgoing } = outcome;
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
        <h3>{index === undefined ? "What was read" : `Item [${index}] of the list`}</h3>
        <p dir="auto">{metadata.article?.title ?? "Untitled"}</p>
        <p class="muted">{read.filter(Boolean).join(" · ")}</p>
        <p class="muted">To route on: {cluesIn(metadata)}.</p>
      </section>
      <section>
        <h3>{repositories.length > 0 ? "Who would receive it" : "Why nobody would receive it"}</h3>
        <Recipients
          accounts={visit.runtime.state.accounts}
          targets={repositories.map(({ id }) => id)}
          reasons={reasons}
          notes={notes}
        />
      </section>
      <div class="in-full">
        <details class="more">
          {" "}
          <summary>All the metadata</summary>
          <ArticleMetadata metadata={metadata} />
        </details>
        {files.length > 0 && (
          <details class="more">
            <summary>{counted(files.length, "file")} in the package</summary>
            <ul class="lines">{fileItems}</ul>
          </details>
        )}
        <details class="more">
          <summary>The JSON that a repository would get</summary>
          <pre class="panel">{JSON.stringify(outgoing, null, 2)}</pre>
        </details>
      </div>
    </div>
  );
}

function verdictOf({ valid, accepted, notifications }: Rehearsal): [tone: string, word: string, sentence: string] {
  const reached = new Set(notifications.flatMap(({ repositories }) => repositories.map(({ id }) => id))).size;
  const fate =
    reached > 0 ? `and go to ${counted(reached, "repository", "repositories")}` : "but no repository would receive it";
  if (notifications.length === 0 && !accepted) return ["bad", "refused", "The router would refuse it."];
  if (!accepted)
    return ["bad", "invalid", `The router would take only ${counted(notifications.length, "item")} of this list.`];
  if (!valid) return ["warn", "invalid", `It fails validation. A deposit would still be accepted, ${fate}.`];
  return ["good", "valid", `It would be accepted, ${fate}.`];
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
  const { api, otherApi, files, notes, errors, issues, notifications, valid, validation, deposit } = rehearsal;
  const [tone, word, sentence] = verdictOf(rehearsal);
  const counts = [
    errors.length > 0 && counted(errors.length, "error"),
    issues.length > 0 && counted(issues.length, "issue"),
  ];
  const name = files.join(" + ");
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
            {errors[0] && <span class="first-error muted">{withFields(errors[0].message)}</span>}
          </span>
        </summary>
        <div class="stack report-body">
          {notes.length > 0 && <p class="muted">{notes.join(" ")}</p>}
          <Findings kind="error" findings={errors} about={name}>
            {files.length === 1 &&
              notifications[0]?.article &&
              errors.some(({ field }) => field === "metadata.article.version") && <VersionAdvice api={api} />}
          </Findings>
          {notifications.slice(0, MOST_OUTCOMES).map((outcome) => (
            <OutcomeReport visit={visit} outcome={outcome} />
          ))}
          {notifications.length > MOST_OUTCOMES && (
            <p class="muted">
              Run fakerouter validate to see the other {number(notifications.length - MOST_OUTCOMES)}.
            </p>
          )}
          <Findings kind="issue" findings={issues} about={name} />
          <p class="muted footnote">
            {said(validation)}, and {said(deposit)}.
          </p>
        </div>
      </details>
      {notifications.length > 0 && (
        <button
          type="button"
          class={valid ? "primary" : undefined}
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
