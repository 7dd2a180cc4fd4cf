import type { Child } from "hono/jsx";
import type { Finding } from "../../model/errors.js";
import type { Markup } from "../visit.js";
import { number } from "../wording.js";
import { Folded } from "./basics.js";

const MOST_FINDINGS = 200;

/** An upload's issues can foretell what the real intake would lose, so they are not folded away as advice. */
const TITLES = { error: "Errors to fix", warning: "Warnings and advice", issue: "Issues, which are only advice" };

/** Messages put the names of fields in guillemets. */
export const withFields = (message: string): Child =>
  message.split(/«([^«»]+)»/).map((piece, index) => (index % 2 ? <code class="field-name">{piece}</code> : piece));

interface FindingsProps {
  kind: keyof typeof TITLES;
  findings: Finding[];
  /** The file that the reader already knows they are about. */
  about?: string;
  children?: Child;
}

export function Findings({ kind, findings, about, children }: FindingsProps): Markup | null {
  if (findings.length === 0) return null;
  const items = findings.slice(0, MOST_FINDINGS).map(({ message, file, line }) => (
    <li>
      {withFields(message)}{" "}
      <span class="muted">{[file !== about && file, line && `line ${line}`].filter(Boolean).join(", ")}</span>
    </li>
  ));
  const rest = findings.length > items.length && <p class="muted">Run fakerouter validate to see all of them.</p>;
  if (kind === "issue") {
    return (
      <details class="more">
        <summary>
          {TITLES[kind]} <span class="count">{number(findings.length)}</span>
        </summary>
        <ul class="bullets">{items}</ul>
        {rest}
      </details>
    );
  }
  return (
    <section class={`findings ${kind}`}>
      <h3>
        {TITLES[kind]} <span class="count">{number(findings.length)}</span>
      </h3>
      <Folded kind="bullets" most={6} items={items} />
      {rest}
      {children}
    </section>
  );
}
