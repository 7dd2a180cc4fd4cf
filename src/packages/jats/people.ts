import type { Affiliation, Person } from "../../model/metadata.js";
import { prune } from "../../model/prune.js";
import type { XmlElement } from "../xml/element.js";
import { assignAddresses } from "./address-owners.js";
import { AffiliationLinks } from "./affiliation-links.js";
import { contributorsIn, identifiersOf } from "./contributors.js";
import type { Reading } from "./reading.js";

export interface People {
  author: Person[];
  contributor: Person[];
  orcidSpellings: Map<string, string>;
  fullyTagged: Set<Affiliation>;
}

/** The people of an article, pruned. Those who share an affiliation share its object. */
export function readPeople(meta: XmlElement, reading: Reading): People {
  const { doubts, sources } = reading;
  const contributors = contributorsIn(meta);
  const links = new AffiliationLinks(meta, contributors, reading);
  assignAddresses(meta, contributors, links.places);

  const people: People = { author: [], contributor: [], orcidSpellings: new Map(), fullyTagged: new Set() };
  for (const contributor of contributors) {
    const { role, name, organisation, emails, isCorresponding, element } = contributor;
    if (!name && !organisation) {
      const message = "A contrib has no name, so it was left out. Give it a name, string-name or collab.";
      doubts.push({ message, field: "metadata.author", line: element.line });
      continue;
    }
    const addresses = [...emails].map((id) => ({ type: "email", id }));
    const person: Person = {
      type: role === "author" && isCorresponding ? "corresp" : role,
      ...prune({
        name,
        organisation_name: organisation,
        identifier: [...identifiersOf(contributor, people.orcidSpellings), ...addresses],
      }),
    };
    const affiliations = links.placesOf(contributor).flatMap(({ affiliation }) => affiliation ?? []);
    if (affiliations.length > 0) person.affiliations = affiliations;
    sources.set(person, element);
    (role === "author" ? people.author : people.contributor).push(person);
  }
  for (const { affiliation, isFullyTagged, element } of links.places) {
    if (affiliation) sources.set(affiliation, element);
    if (affiliation && isFullyTagged) people.fullyTagged.add(affiliation);
  }
  return people;
}
