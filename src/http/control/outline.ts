import { isObject, type JsonObject, objectsAt } from "../../apis/structure.js";
import type { Identifier, Metadata, Person } from "../../model/metadata.js";
import { prune } from "../../model/prune.js";
import { spellingOf } from "../../text/spelled-numbers.js";

const text = (...candidates: unknown[]): string | undefined =>
  candidates.find((one): one is string => typeof one === "string" && spellingOf(one) === undefined);

const identifiers = (node: unknown): Identifier[] =>
  objectsAt(node, "identifier").map(({ type, id }) => ({ type: text(type), id: text(id) }));

function person(author: JsonObject): Person {
  const name = isObject(author.name) ? author.name : author;
  const lines = [author.affiliation, ...objectsAt(author, "affiliations").map(({ raw, org }) => raw ?? org)];
  return {
    name: {
      fullname: text(name.fullname, author.name),
      firstname: text(name.firstname),
      surname: text(name.surname, name.lastname),
    },
    organisation_name: text(author.organisation_name),
    identifier: identifiers(author),
    affiliations: lines.map((line) => ({ raw: text(line) })),
  };
}

/** As much of any API's outgoing notification as a list, a search or a made-up package needs. Nothing in it is trusted. */
export function outlineOf(json: JsonObject): Metadata {
  const [metadata = {}] = objectsAt(json, "metadata");
  const [article = metadata] = objectsAt(metadata, "article");
  const [journal = {}] = [...objectsAt(metadata, "journal"), ...objectsAt(metadata, "source")];
  const outline: Metadata = {
    journal: { title: text(journal.title, metadata.journal, journal.name), identifier: identifiers(journal) },
    article: { title: text(article.title), abstract: text(article.abstract), identifier: identifiers(article) },
    author: objectsAt(metadata, "author").map(person),
  };
  return prune(outline) ?? {};
}
