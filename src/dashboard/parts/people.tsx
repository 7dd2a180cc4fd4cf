import { type Affiliation, affiliationText, displayName, type Identifier, type Person } from "../../model/metadata.js";
import type { Markup } from "../visit.js";
import { number } from "../wording.js";
import { Folded } from "./basics.js";

export const identifiers = (list: Identifier[] = []): string =>
  list.map(({ type, id }) => (type && type !== "email" ? `${type}: ${id ?? ""}` : id)).join(", ");

const keyOf = (affiliation: Affiliation): string =>
  JSON.stringify([affiliationText(affiliation), identifiers(affiliation.identifier)]);

/** People as a journal prints them: each affiliation once, and its number after the names. */
export function People({ title, people = [] }: { title: string; people?: Person[] }): Markup | null {
  if (people.length === 0) return null;
  const places = new Map(people.flatMap(({ affiliations = [] }) => affiliations).map((one) => [keyOf(one), one]));
  const numbers = new Map([...places.keys()].map((key, index) => [key, index + 1]));
  const names = people.map((person) => {
    const { type, identifier, affiliations = [] } = person;
    const role = type === "corresp" ? "corresponding" : type !== "author" && type;
    const remarks = [role, identifiers(identifier)].filter(Boolean).join(" · ");
    return (
      <li>
        <bdi>{displayName(person) ?? "Unnamed"}</bdi>
        <sup>{affiliations.map((one) => numbers.get(keyOf(one))).join(", ")}</sup>{" "}
        {remarks && <span class="muted">{remarks}</span>}
      </li>
    );
  });
  const affiliations = [...places.values()].map((one, index) => (
    <li>
      <span class="muted">{index + 1}</span>
      <span>
        {affiliationText(one)} <span class="muted">{identifiers(one.identifier)}</span>
      </span>
    </li>
  ));
  return (
    <section>
      <h2>
        {title} <span class="count">{number(people.length)}</span>
      </h2>
      <Folded kind="people" most={12} items={names} />
      {places.size > 0 ? (
        <Folded kind="affiliations" most={8} items={affiliations} />
      ) : (
        <p class="muted">No affiliations are given.</p>
      )}
    </section>
  );
}
