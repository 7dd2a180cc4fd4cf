import { fileOf, isProxy, routerLinksIn } from "../../apis/given.js";
import { isObject, type JsonObject, objectsAt } from "../../apis/structure.js";
import type { Version } from "../../apis/version.js";
import { versions } from "../../apis/versions.js";
import type { PackageFormat } from "../../model/config.js";
import { InputError } from "../../model/errors.js";
import { LimitError } from "../../model/limits.js";
import type { Notification } from "../../model/notification.js";
import { type ApiName, apiNames } from "../../model/services.js";
import { formatTime, parseTime } from "../../model/time.js";
import { quote } from "../../model/violations.js";
import type { Memo, RouterState } from "../../router/state.js";
import type { Files } from "../../router/store.js";
import { fileNamesOf } from "../../seed/file-names.js";
import { linksFor } from "../../seed/plan.js";
import { spellingOf, unmarkNumbers } from "../../text/spelled-numbers.js";
import { outlineOf } from "./outline.js";

/** Outgoing notifications for one API's feeds. */
export interface Gift {
  /** If absent, it is told from the first notification. */
  api?: ApiName;
  /** If there are none, every repository that is switched on. */
  repositories: string[];
  items: { json: JsonObject; zip?: Uint8Array }[];
}

const SIGNS = [
  "id",
  "analysis_date",
  "created",
  "created_date",
  "event",
  "provider",
  "content",
  "embargo",
  "links",
  "metadata",
];

/** The conversions that a link can show to have been made. */
const FORMAT_OF_FILE = new Map<string | undefined, PackageFormat>([
  ["eprints-rioxx/non-pdf-files.zip", "PDFUnpacked"],
  ...(["SimpleZip", "OPUS4Zip", "ESciDoc", "METSDSpaceSIP", "METSMODS"] as const).map(
    (one) => [`${one}.zip`, one] as const,
  ),
]);

/** The notifications in one, a list, or a page of a feed. */
export function notificationsIn(value: unknown): JsonObject[] {
  const list = [isObject(value) && Array.isArray(value.notifications) ? value.notifications : value].flat();
  return list.map((item, index) => {
    if (isObject(item) && (Object.keys(item).length === 0 || SIGNS.some((key) => key in item))) return item;
    const which = list.length > 1 ? `Item ${index + 1}` : "This";
    throw new InputError(
      `${which} is not an outgoing notification: ${unmarkNumbers(quote(item))}. Give one, a list of them, or a page of a feed.`,
    );
  });
}

/** By its links, or else by its shape. */
function versionFor(json: JsonObject = {}): Version {
  const all = Object.values(versions);
  const urls = routerLinksIn(json).map(({ link }) => String(link.url));
  const isNested = ["article", "journal"].some((key) => objectsAt(json, `metadata.${key}`).length > 0);
  const alike = all.filter(({ service }) => (service === "pubrouter") === isNested);
  const isExtended = objectsAt(json, "metadata.author.affiliations").length > 0 || spellingOf(json.id) !== undefined;
  return (all.find(({ name }) => urls.some((url) => url.includes(`/api/${name}/`))) ??
    alike.find(({ createdField }) => createdField in json) ??
    alike.find(({ extendedModel }) => extendedModel === isExtended) ??
    alike[0]) as Version;
}

function targetsIn({ accounts }: RouterState, ids: string[]): string[] {
  const known = accounts.all().flatMap(({ id, role }) => (role === "repository" ? id : []));
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown !== undefined)
    throw new InputError(`There is no repository ${quote(unknown)}. Use one of: ${known.join(", ")}.`);
  const targets = ids.length > 0 ? [...new Set(ids)] : accounts.activeRepositories().map(({ id }) => id);
  if (targets.length === 0) throw new InputError("No repository is switched on. Add one to the configuration.");
  return targets;
}

export const ownId = ({ id }: JsonObject): string | undefined =>
  spellingOf(id) ?? (typeof id === "string" && id !== "" ? id : undefined);

function filledIn(json: JsonObject, id: string, at: number, { numericIds, createdField }: Version): JsonObject {
  const fillers = { id: numericIds ? Number(id) : id, [createdField]: formatTime(at), analysis_date: formatTime(at) };
  const hasCreated = "created" in json || "created_date" in json;
  const missing = Object.entries(fillers).filter(
    ([key]) => json[key] === undefined && !(key === createdField && hasCreated),
  );
  return { ...Object.fromEntries(missing), ...json };
}

/** Puts all of them into the feeds, or none, and gives their ids. */
export function addNotifications(state: RouterState, { api, repositories, items }: Gift, memo?: Memo): string[] {
  if (api !== undefined && !apiNames.includes(api)) {
    throw new InputError(`There is no API named ${quote(api)}. Use one of ${apiNames.join(", ")}.`);
  }
  if (items.length > state.limits.list_length)
    throw new LimitError("There are too many notifications", "list_length", state.limits);
  const version = api ? versions[api] : versionFor(items[0]?.json);
  const { service } = version;
  const targets = targetsIn(state, repositories);
  const ledger = state.ledger(service);
  const taken = new Set<string>();
  for (const id of items.flatMap(({ json }) => ownId(json) ?? [])) {
    // A URL drops a segment of dots, and cannot spell half of a surrogate pair.
    if (/^\.\.?$|\p{Cs}/u.test(id))
      throw new InputError(`No URL can name the id ${quote(id)}. Nothing was added. Change the id, or leave it out.`);
    if (taken.has(id))
      throw new InputError(`The id ${quote(id)} is there twice. Nothing was added. Leave out one, or its id.`);
    if (ledger.find(id)) {
      throw new InputError(
        `The router already has a notification with the id ${quote(id)}. Nothing was added. Leave out the id to get a new one.`,
      );
    }
    taken.add(id);
  }
  const unused = ledger.unused();
  function newId(): string {
    for (;;) {
      const { id } = unused.next().value;
      if (!taken.has(id)) return id;
    }
  }

  const now = state.clock.now();
  const keys = new Map<Uint8Array, string>();
  const notifications = items.map(({ json, zip }, index): Notification => {
    const id = ownId(json) ?? newId();
    const at = (typeof json.analysis_date === "string" ? parseTime(json.analysis_date) : undefined) ?? now;
    const metadata = outlineOf(json);
    const links = routerLinksIn(json);
    const formats = links.flatMap((link) => FORMAT_OF_FILE.get(fileOf(link)) ?? []);
    if (zip && !keys.has(zip)) keys.set(zip, `given ${service} ${id}`);
    return {
      service,
      serial: -(ledger.given.length + index + 1),
      id,
      publisher: "",
      created: now,
      submission: { metadata, links: links.some(isProxy) ? linksFor(encodeURIComponent(id)) : undefined },
      package: zip || !links.every(isProxy) ? fileNamesOf(metadata) : undefined,
      routing: {
        at,
        targets,
        reasons: [],
        notes: [`It was put straight into the feeds of ${version.name}.`],
        formats,
        metadata,
      },
      given: {
        api: version.name,
        json: filledIn(json, id, at, version),
        after: ledger.lastSerial,
        zip: zip && keys.get(zip),
      },
    };
  });
  const packages: Files = new Map([...keys].map(([zip, key]) => [key, zip]));
  state.admit(notifications, packages, memo);
  return notifications.map(({ id }) => id);
}
