import { type Door, expectNoSideDoor, expectOddKeysRefused } from "../doors.js";
import { listOf } from "../facts/articles.js";
import { csvHeadings } from "../facts/config.js";
import { type Context, optional } from "../facts/fact.js";
import { forbiddenPackage } from "../facts/foreign.js";
import * as facts from "../facts/index.js";
import { beginning } from "../facts/openings.js";
import { entitledTo, guardedUrls } from "../facts/packages.js";
import { deleted, routedAfterAll } from "../facts/unrouted.js";
import type { Answer } from "../http/answer.js";
import type { Caller } from "../http/callers.js";
import { at, isObject } from "../json.js";
import type { Rule } from "../rule.js";

type DoorsOf = (context: Context) => Promise<Door[]>;

/** Two rules for each thing that is protected. Neither waits on any other, since one leak must not hide a second. */
function guarding(
  name: string,
  thing: string,
  doorsOf: DoorsOf,
  about: Pick<Rule, "source" | "needs" | "when" | "unless">,
): Rule[] {
  return [
    {
      ...about,
      id: `access.${name}-has-no-side-door`,
      level: "must",
      says: `${thing} is refused to those who may not have it, whatever the method, the headers or the spelling of the URL.`,
      check: async (context) => expectNoSideDoor(context.api, await doorsOf(context)),
    },
    {
      ...about,
      id: `access.${name}-refuses-odd-keys`,
      level: "must",
      says: `${thing} is refused, with no crash, to a key that is empty, a placeholder, a wildcard, an account's id, nearly a real key, or one in another case (unless it is hexadecimal).`,
      check: async (context) => expectOddKeysRefused(context.api, await doorsOf(context)),
    },
  ];
}

const isFile = ({ reply }: Answer): boolean => /^(PK|%PDF)/.test(String.fromCharCode(...reply.bytes.subarray(0, 4)));
const has =
  (...fields: string[]) =>
  ({ json }: Answer): boolean =>
    fields.some((field) => at(json, field) !== undefined);

const content: DoorsOf = async (context) => {
  const { api, fact } = context;
  const [first] = await fact(facts.packaged);
  const { download } = api.settings;
  const [original, ...converted] = await guardedUrls(api, first.item);
  const doors: Door[] = [];
  const as = entitledTo(api, first);
  for (const url of [original, converted.at(-1)].filter((url) => url !== undefined)) {
    const served = download && api.callers(as).length > 0 ? await api.content(url, as, { fresh: true }) : undefined;
    // Of a harvested package, either publisher may be the sender.
    const barred: Caller[] = first.article ? ["otherPublisher"] : [];
    doors.push({
      url,
      served,
      barred,
      owner: doors.length > 0 && first.article ? "publisher" : "repository",
      isIn: isFile,
    });
  }
  const foreign = download && (await forbiddenPackage(context));
  if (foreign) {
    const url = foreign.unpackedLinks.map((link) => api.onTarget(link.url)).findLast(Boolean);
    for (const one of [api.contentUrl(foreign.id), url].filter((one) => one !== undefined))
      doors.push({ url: one, served: doors[0]?.served, barred: ["repository"], owner: "repository", isIn: isFile });
  }
  return doors;
};

const unrouted: DoorsOf = async ({ api, fact }) => {
  const { deposit, first, later, wasRouted } = await fact(facts.unrouted);
  const { id = "" } = deposit;
  const look = later ?? first;
  if (wasRouted) throw routedAfterAll();
  if (look.gone) throw deleted();
  const listed = (await fact(facts.deposits)).lists?.badLast.items.flatMap((item) => item.id ?? []) ?? [];
  const door = (served: Answer, part: "notification" | "content", isIn: Door["isIn"]): Door => {
    // Whoever is let in at the front has no need of a side door, and another rule says so.
    const barred = (["repository", "otherPublisher"] as const).filter((as) => look[part][as]?.isSuccess === false);
    return { url: served.call.url, owner: "publisher", barred, served, isIn };
  };
  return [
    ...listed.map((one): Door => ({ url: api.notificationUrl(one), owner: "publisher", isIn: has("id") })),
    door(await api.notification(id, "publisher", { fresh: true }), "notification", has("id")),
    door(await api.content(api.contentUrl(id), "publisher", { fresh: true }), "content", isFile),
  ];
};

const reading: DoorsOf = async ({ api, fact }) => {
  const [{ feed }] = await fact(facts.openings);
  const query = { since: beginning, pageSize: 1 };
  const page = await feed.ask(query, feed.as, { fresh: true });
  const doors: Door[] = [{ url: page.call.url, owner: "repository", served: page, isIn: has("notifications") }];
  // An earlier version had a feed of everything.
  doors.push({ url: api.url("/routed", query), owner: "repository", isIn: has("notifications") });
  for (const { id } of (await optional(fact(facts.sample)))?.slice(0, 1) ?? []) {
    const served = await api.notification(id, feed.as, { fresh: true });
    doors.push({ url: served.call.url, owner: "repository", served, isIn: has("id") });
  }
  return doors;
};

const config: DoorsOf = async ({ api }) => {
  const url = api.url("/config");
  const served = api.settings.repositoryKey ? await api.config("repository", { fresh: true }) : undefined;
  return [{ url, owner: "repository", barred: ["publisher"], served, isIn: has(...Object.keys(csvHeadings)) }];
};

/** The article matches nobody, so it does no harm if it gets in. */
const sending =
  (path: "/validate" | "/notification"): DoorsOf =>
  async ({ api, fact }) => {
    const { asMetadata, asBarePackage, metadata } = await fact(facts.article);
    // A repository that is let in at the front has no need of a side door, and another rule says so.
    const isBarred = api.settings.repositoryKey && !(await api.post(path, "repository", asMetadata)).isSuccess;
    const isIn = (answer: Answer): boolean => answer.status === 204 || isObject(answer.json);
    const door: Door = { url: api.url(path), owner: "publisher", barred: isBarred ? ["repository"] : [], isIn };
    const list = { ...door, url: api.url(`${path}/list`), payload: listOf(metadata) };
    return [{ ...door, payload: asMetadata }, { ...door, payload: asBarePackage }, ...(api.has("lists") ? [list] : [])];
  };

export const access = [
  ...guarding("content", "A routed package", content, { source: "contentAccess", needs: ["packaged"] }),
  ...guarding("unrouted", "An unrouted notification, or its package,", unrouted, {
    source: "notification",
    needs: ["unrouted"],
  }),
  ...guarding("reading", "A feed or a notification", reading, {
    source: "keys",
    unless: "public",
    needs: ["openings"],
  }),
  ...guarding("config", "`GET /config`", config, { source: "config", when: "config", needs: ["configEndpoint"] }),
  ...guarding("validation", "Validation", sending("/validate"), { source: "validationResponses" }),
  ...guarding("deposit", "A deposit", sending("/notification"), { source: "depositResponses", needs: ["write"] }),
];
