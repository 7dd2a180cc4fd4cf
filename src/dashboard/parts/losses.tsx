import { type FoundLoss, isGrave } from "../../rehearsal/losses.js";
import type { Markup } from "../visit.js";
import { number } from "../wording.js";
import { Folded } from "./basics.js";
import { withFields } from "./findings.js";

const MOST_LOSSES = 200;

function placeOf({ index, file, line }: FoundLoss): string {
  const place = file && line ? `${file}:${line}` : line ? `line ${line}` : file;
  return [index !== undefined && `item [${index}]`, place].filter(Boolean).join(", ");
}

const Item = (loss: FoundLoss): Markup => (
  <li>
    <p>
      <strong>{withFields(loss.effect)}</strong> {placeOf(loss) && <code class="muted">{placeOf(loss)}</code>}
    </p>
    <p>{withFields(loss.cause)}</p>
    <p>
      <span class="muted">To mend it:</span> {withFields(loss.remedy)}
    </p>
  </li>
);

/** What the real server drops or breaks, each with its line, its cause and its remedy. */
export function Losses({ losses }: { losses: FoundLoss[] }): Markup | null {
  if (losses.length === 0) return null;
  const items = losses.slice(0, MOST_LOSSES).map((loss) => <Item {...loss} />);
  return (
    <section class={losses.some(isGrave) ? "findings error" : "findings"}>
      <h3>
        What the real server will lose <span class="count">{number(losses.length)}</span>
      </h3>
      <Folded kind="losses" most={4} items={items} />
      {losses.length > items.length && (
        <p class="muted">Run fakerouter validate --as-deployed --verbose to see all of them.</p>
      )}
    </section>
  );
}
