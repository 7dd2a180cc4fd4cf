import { childOf, childrenOf, findAll, keyword, type XmlElement } from "../xml/element.js";
import { type Contributor, readContributor } from "./contributors.js";
import { textOf } from "./plain-text.js";

const AUTHOR = /^((co|first|last|lead|senior|primary|group|corresp|corresponding)[-_ ]?)?authors?$|^(aut|corresp)$/;
const GROUP = /collab|consorti|group|corporat|organi[sz]ation|team|on-behalf/;
const MEMBER = /member|collaborator|investigator|participant/;

/** Everyone in `article-meta`, in document order, with who is an author and who a member of which group. */
export function contributorsOf(meta: XmlElement): Contributor[] {
  const all: Contributor[] = [];
  const gather = (groups: XmlElement[], memberOf?: Contributor): void => {
    for (const group of groups) {
      for (const element of childrenOf(group, "contrib")) {
        const person = readContributor(element, group, memberOf ? "group-member" : roleOf(element, group));
        person.memberOf = memberOf;
        all.push(person);
        gather(findAll(element, ["contrib-group"]), memberOf ?? person);
      }
    }
  };
  gather(childrenOf(meta, "contrib-group"));

  const outer = all.filter(({ memberOf }) => !memberOf);
  if (outer.some(({ element, organisation }) => organisation || !("contrib-type" in element.attributes)))
    findListedMembers(outer);
  // Beside people, a group that is not typed as an author only says whom they write for. Alone, it is the byline.
  if (!outer.some(({ role }) => role === "author")) for (const group of outer.filter(isGroup)) group.role = "author";
  return all;
}

function isGroup({ organisation, role, element }: Contributor): boolean {
  const isOnByline = role === "author" || (role !== "group-member" && GROUP.test(role.toLowerCase()));
  return organisation !== undefined && isOnByline && !childOf(element, "anonymous");
}

function roleOf(contrib: XmlElement, group: XmlElement): string {
  const type = keyword(contrib, "contrib-type");
  const groupType = keyword(group, "content-type");
  if (/non-byline/.test(type) || /collab-list|members|investigator/.test(groupType)) return "group-member";
  if (type) return AUTHOR.test(type) ? "author" : (contrib.attributes["contrib-type"] as string);
  const hint = `${groupType} ${textOf(childOf(contrib, "role")).toLowerCase()}`;
  return /editor|reviewer|translator/.exec(hint)?.[0] ?? "author";
}

/** Members may follow their group instead of standing inside it. Where the byline is typed, the untyped are such. */
function findListedMembers(outer: Contributor[]): void {
  const isTyped = ({ element }: Contributor): boolean => "contrib-type" in element.attributes;
  const bylineIsTyped = outer.some((person) => isTyped(person) && (person.role === "author" || isGroup(person)));
  const byKey = new Map(outer.filter(isGroup).flatMap((group) => keysOf(group, "id").map((key) => [key, group])));
  const groups = [...new Set(outer.map(({ group }) => group))];
  const holders = new Set(groups.filter((group) => childOf(group, "on-behalf-of", "collab")));
  let latest: Contributor | undefined;
  let followsGroup = false;
  for (const person of outer) {
    if (isGroup(person)) latest = person;
    followsGroup ||=
      isGroup(person) ||
      (isTyped(person) && (holders.has(person.group) || Boolean(childOf(person.element, "on-behalf-of"))));
    if (!person.name) continue;
    const keys = byKey.size > 0 ? keysOf(person, "rid") : [];
    const group = keys.map((key) => byKey.get(key)).find(Boolean) ?? latest;
    const isAmongAuthors = person.group !== group?.group && /^authors?$/.test(keyword(person.group, "content-type"));
    const isUntypedAuthor = person.role === "author" && !isTyped(person) && !isAmongAuthors;
    if ((group || followsGroup) && bylineIsTyped && isUntypedAuthor) person.role = "group-member";
    if (MEMBER.test(person.role.toLowerCase())) person.memberOf = group;
  }
}

/** What ties a member to a group: an id and a link to it, or a key that both have. */
function keysOf({ element, group, details }: Contributor, attribute: "id" | "rid"): string[] {
  const keys = details
    .filter((detail) => keyword(detail, "contrib-id-type") === "group-author-key")
    .map((key) => textOf(key));
  const holders = attribute === "id" ? [element, ...childrenOf(element, "collab")] : [element, group, ...details];
  return [...holders.flatMap(({ attributes }) => attributes[attribute] ?? []), ...keys];
}
