import { type Given, isRouted, type Link, type Notification } from "../model/notification.js";
import { simpleZip } from "../model/services.js";
import { addMonths, DAY } from "../model/time.js";
import { PUBLISHER_SITE } from "../seed/plan.js";
import { callerOf } from "./answer.js";
import type { Audience, Call, Handler, Offer, Retrieving, WireLink } from "./behaviour.js";
import { fileOf, givenView, isProxy, routerLinksIn } from "./given.js";
import { Refusal } from "./refusal.js";
import { disposition, type Reply } from "./reply.js";

export const ZIP = "application/zip";

export const SIMPLE_ZIP_LINK = { type: "package", access: "router", packaging: simpleZip };

export const zipTools = (): Promise<typeof import("../packages/zip.js")> => import("../packages/zip.js");

export const isSender = ({ publisher }: Notification, { caller }: Call): boolean => caller?.id === publisher;

/** Notifications that were analysed before this time are gone. */
export const keptSince = ({ version: { keptMonths }, state }: Call): number | undefined =>
  keptMonths === undefined ? undefined : addMonths(state.clock.now(), -keptMonths);

export const find: Retrieving["find"] = (call) => {
  const notification = call.state.find(call.behaviour.service, call.params.id ?? "");
  const analysed = notification?.routing?.at;
  const isGone = analysed !== undefined && analysed < (keptSince(call) ?? analysed);
  if (!notification || notification.given || isGone) throw new Refusal("unknown-notification");
  return notification;
};

function findGiven({ state, behaviour, params, api }: Call): Notification | undefined {
  const found = state.ledger(behaviour.service).givenWithId(params.id ?? "");
  return found?.given?.api === api ? found : undefined;
}

/** The notification that a call names. What a service would do to its own does not touch a given one. */
export const lookUp = (call: Call): Notification => findGiven(call) ?? call.behaviour.retrieving.find(call);

export const viewOf = (notification: Notification, call: Call, audience: Audience): Record<string, unknown> =>
  notification.given
    ? givenView(notification, notification.given, call)
    : call.behaviour.retrieving.view(notification, call, audience);

export const checkReader: Retrieving["checkReader"] = (notification, call) => {
  if (!isRouted(notification) && !isSender(notification, call)) throw new Refusal("hidden-notification");
};

export const checkDownloader: Retrieving["checkDownloader"] = (notification, { id, role }, call) => {
  if (isSender(notification, call)) return;
  if (role !== "repository") throw new Refusal("foreign-content");
  if (!isRouted(notification)) throw new Refusal("unrouted-content");
  if (call.version.onlyTargetsDownload && !notification.routing.targets.includes(id))
    throw new Refusal("foreign-content");
};

export const contentKeptUntil: Retrieving["contentKeptUntil"] = ({ created }) => created + 90 * DAY;

export function originalOffer({ submission }: Notification): Offer {
  return {
    mediaType: ZIP,
    link: { type: "package", access: "router", packaging: submission.content?.packaging_format },
  };
}

const flatten: Offer["make"] = async (zip, limits) => (await zipTools()).flattenZip(zip, limits);

export function entryOffer(file: string, entry: string | undefined, mediaType: string): Offer {
  const make: Offer["make"] = async (zip, limits) => {
    const found = (await zipTools()).openZip(zip, file, limits).entries.find(({ name }) => name === entry);
    if (!found) throw new Refusal("no-content");
    return found.read();
  };
  return { file, mediaType, make };
}

export const NON_PDFS = "eprints-rioxx/non-pdf-files.zip";

export function allBut(unwanted: RegExp): Offer["make"] {
  return async (zip, limits) =>
    (await zipTools()).repackZip(zip, limits, (name) => (unwanted.test(name) ? undefined : name));
}

export function unpackedOffers({ routing, package: contents }: Notification): Offer[] {
  if (!contents || !routing?.formats.includes("PDFUnpacked")) return [];
  const link = { type: "unpackaged", access: "special" };
  return [
    { file: NON_PDFS, mediaType: ZIP, make: allBut(/\.pdf$/i), link: { ...link, packaging: simpleZip } },
    ...contents.pdfs.map((name) => ({ ...entryOffer(`eprints-rioxx/${name}`, name, "application/pdf"), link })),
  ];
}

export const offers: Retrieving["offers"] = (notification, { version: { simpleZipNames, unpacksPdfs } }) => [
  originalOffer(notification),
  { file: simpleZipNames[0], mediaType: ZIP, make: flatten, link: SIMPLE_ZIP_LINK },
  { file: simpleZipNames[1], mediaType: ZIP, make: flatten },
  ...(unpacksPdfs ? unpackedOffers(notification) : []),
];

export const contentUrl = ({ id }: Notification, { base }: Call, file?: string): string =>
  `${base}/notification/${id}/content${file ? `/${file.split("/").map(encodeURIComponent).join("/")}` : ""}`;

export function packageLinks(notification: Notification, call: Call): WireLink[] {
  if (!notification.package) return [];
  const links: WireLink[] = [];
  for (const { file, mediaType, link } of call.behaviour.retrieving.offers(notification, call)) {
    if (!link) continue;
    const url = contentUrl(notification, call, file);
    links.push({ type: link.type, format: mediaType, url, packaging: link.packaging, access: link.access });
  }
  return links;
}

const absoluteUrl = ({ url }: Link, { origin }: Call): string | undefined =>
  url?.startsWith("/") ? origin + url : url;

export function publisherLinks(notification: Notification, call: Call, proxied: boolean): WireLink[] {
  return (notification.submission.links ?? []).map((link, index) => ({
    type: link.type,
    format: link.format,
    url: proxied && link.url ? contentUrl(notification, call, `link-${index + 1}`) : absoluteUrl(link, call),
    access: link.access ?? "public",
  }));
}

export const links: Retrieving["links"] = (notification, call) => [
  ...packageLinks(notification, call),
  ...publisherLinks(notification, call, call.version.publisherLinks === "proxied"),
];

export function redirectTo(link: Link | undefined, call: Call): Reply {
  const url = link && absoluteUrl(link, call);
  if (!url) throw new Refusal("no-content");
  // Parsing percent-encodes whatever a header could not carry.
  return { status: 302, headers: { location: /^[!-~]+$/.test(url) ? url : new URL(url).href } };
}

export const getNotification: Handler = (call) => {
  const notification = lookUp(call);
  call.behaviour.retrieving.checkReader(notification, call);
  return {
    status: 200,
    json: viewOf(notification, call, isSender(notification, call) ? "sender" : "public"),
  };
};

/** Every link of a given notification leads to something: to the user's package as it is, if there is one. */
function givenOffer(
  { submission }: Notification,
  { json, zip }: Given,
  file: string | undefined,
  usual?: Offer,
): Offer | undefined {
  if (!routerLinksIn(json).some((link) => fileOf(link) === file)) return usual;
  if (!file || !/\.pdf$/i.test(file)) return (!zip && usual) || { file, mediaType: ZIP };
  const make: Offer["make"] = async (bytes, limits) => {
    const { entries } = (await zipTools()).openZip(bytes, file, limits);
    const own = entries.find(({ name }) => `/${file}`.endsWith(`/${name}`));
    return own?.read() ?? (await import("../seed/article-package.js")).firstPage(submission.metadata);
  };
  return { file, mediaType: "application/pdf", make };
}

/** The publisher's address is not in a given notification, so its proxied links lead to a made-up page. */
export function followGivenProxy(call: Call): Reply | undefined {
  const notification = findGiven(call);
  const links = notification?.given ? routerLinksIn(notification.given.json) : [];
  const found = links.find((link) => isProxy(link) && fileOf(link) === (call.params.file ?? call.params.proxy));
  const page = `${PUBLISHER_SITE}/${encodeURIComponent(call.params.id ?? "")}`;
  return found && redirectTo({ url: found.link.format === "application/pdf" ? `${page}/article.pdf` : page }, call);
}

export const getContent: Handler = async (call) => {
  const { behaviour, state, api } = call;
  const { file } = call.params;
  const caller = callerOf(call);
  const notification = lookUp(call);
  behaviour.retrieving.checkDownloader(notification, caller, call);
  const { given } = notification;
  const usual = behaviour.retrieving.offers(notification, call).find((candidate) => candidate.file === file);
  const offer = given ? givenOffer(notification, given, file, usual) : usual;
  const zip = offer && !state.hasExpired(notification) && (await state.packageOf(notification));
  if (!offer || !zip) throw new Refusal("no-content");

  const { make } = offer;
  const body = make
    ? await state.cached(`${notification.service} ${notification.id}/${file}`, () => make(zip, state.limits))
    : zip;
  if (caller.role === "repository" && call.method === "GET") {
    state.logDelivery({ notification: notification.id, repository: caller.id, api, file });
  }
  const name = file?.split("/").pop() ?? notification.id;
  const saveAs = disposition("attachment", name.includes(".") ? name : `${name}.zip`);
  return { status: 200, body, headers: { "content-type": offer.mediaType, "content-disposition": saveAs } };
};

export const getContentFile: Handler = (call) => {
  const madeUp = followGivenProxy(call);
  if (madeUp) return madeUp;
  const position = /^link-([1-9]\d*)$/.exec(call.params.file ?? "")?.[1];
  if (!position || call.version.publisherLinks !== "proxied") return getContent(call);
  const notification = lookUp(call);
  call.behaviour.retrieving.checkReader(notification, call);
  return redirectTo(notification.submission.links?.[Number(position) - 1], call);
};
