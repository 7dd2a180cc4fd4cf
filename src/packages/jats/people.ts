import type { Affiliation, Person } from "../../model/metadata.js";
import { prune } from "../../model/prune.js";
import type { XmlElement } from "../xml/element.js";
import { assignAddresses } from "./address-owners.js";
import { contributorsOf } from "./byline.js";
import { identifiersOf } from "./contributors.js";
import { withoutDoubles } from "./doubles.js";
import { notesOf, readersAmong } from "./notes.js";
import { doubt, type Reading } from "./reading.js";
import { placePeople } from "./whose-affiliation.js";

type People = Record<"author" | "contributor", Person[]>;

/** The people of an article, pruned. Those who share an affiliation share its object. */
export function readPeople(meta: XmlElement, back: XmlElement | undefined, reading: Reading): People {
  const contributors = contributorsOf(meta);
  const readersOf = readersAmong(contributors);
  const notes = notesOf(meta, back, readersOf);
  const places = placePeople(meta, contributors, { notes, readersOf }, reading);
  assignAddresses(meta, contributors, { places, notes, readersOf });

  const people: People = { author: [], contributor: [] };
  for (const contributor of contributors) {
    const { role, name, organisation, emails, isCorresponding, element } = contributor;
    if (!name && !organisation) {
      const message = "A contrib has no name, so it was left out. Give it a name, string-name or collab.";
      doubt(reading, { kind: "nameless-contributor", message, field: "metadata.author", line: element.line });
      continue;
    }
    const addresses = [...emails].map((id) => ({ type: "email", id }));
    const person = prune({
      type: role === "author" && isCorresponding ? "corresp" : role,
      name,
      organisation_name: organisation,
      identifier: identifiersOf(contributor).concat(addresses),
    }) as Person;
    const affiliations = withoutDoubles(places.of(contributor), contributor).map(
      ({ affiliation }) => affiliation as Affiliation,
    );
    if (affiliations.length > 0) person.affiliations = affiliations;
    reading.sources.set(person, element);
    (role === "author" ? people.author : people.contributor).push(person);
  }
  return people;
}
