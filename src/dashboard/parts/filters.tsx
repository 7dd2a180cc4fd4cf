import { choice, type Markup, type Visit } from "../visit.js";
import { type Option, Select } from "./forms.js";

interface Filter<Value extends string> {
  label: string;
  /** Names its first option, which lets everything through. */
  any: string;
  values: Value[];
  titleOf?(value: Value): string;
}

/** Reads a list's search words and filters from the query, and gives the form that changes them. */
export function readFilters<Chosen extends Record<string, string>>(
  visit: Visit,
  hint: string,
  filters: { [Name in keyof Chosen]: Filter<Chosen[Name]> },
): { filter: { q: string } & Partial<Chosen>; form: Markup } {
  const q = visit.query.get("q")?.trim() ?? "";
  const all = Object.entries<Filter<string>>(filters);
  const chosen = Object.fromEntries(all.map(([name, { values }]) => [name, choice(visit, name, values)]));
  const selects = all.map(([name, { label, any, values, titleOf }]) => {
    const options = values.map((value): Option => [value, titleOf?.(value) ?? value]);
    return <Select hideLabel name={name} label={label} value={chosen[name]} options={[["", any], ...options]} />;
  });
  const form = (
    <search>
      <form class="filters" data-filters autocomplete="off">
        <input type="search" name="q" value={q} placeholder={hint} aria-label="Search" aria-keyshortcuts="/" />
        {selects}
        <noscript>
          <button type="submit">Filter</button>
        </noscript>
      </form>
    </search>
  );
  return { filter: { q, ...(chosen as Partial<Chosen>) }, form };
}

/** Whether some texts hold every word of a search between them. */
export function searchFor(search: string): (texts: unknown[]) => boolean {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  return (texts) => words.every((word) => texts.join(" ").toLowerCase().includes(word));
}
