import type { PackageFormat } from "../../../model/config.js";
import type { Operation } from "../../../model/contract.js";
import { idOf } from "../../../model/ids.js";
import { isRouted, type Notification } from "../../../model/notification.js";
import type { Offer } from "../../behaviour.js";
import { around, type Quirk, quirk, withVersions } from "../../quirk.js";
import { Refusal } from "../../refusal.js";
import {
  entryOffer,
  followGivenProxy,
  isSender,
  lookUp,
  originalOffer,
  packageLinks,
  publisherLinks,
  redirectTo,
  ZIP,
} from "../../retrieve.js";
import { onlyTargetsDownload, savingAs } from "../../shared-quirks.js";

function conversion(format: PackageFormat, time?: number): Offer {
  const link = { type: "package", access: "router", packaging: `http://purl.org/net/sword/package/${format}` };
  const offer = { file: `${format}.zip`, mediaType: ZIP, link };
  if (format === "SimpleZip" || format === "PDFUnpacked") return offer;
  const make: Offer["make"] = async (zip, limits) => (await import("../convert.js")).convert(zip, format, limits, time);
  return { ...offer, make };
}

const PROXY: Operation = {
  id: "getContentFile",
  method: "GET",
  path: "/notification/{id}/proxy/{proxy}",
  keyRequired: false,
  query: [],
};

const proxyId = ({ serial }: Notification, index: number): string => idOf("deepgreen", index + 1, serial);

export const contentQuirks: Quirk[] = [
  quirk({
    id: "conversions-on-request",
    documented: "A flat SimpleZip is always at `content/SimpleZip`.",
    deployed:
      "Each format that a matched repository wants is at `content/<format>.zip`, and no other. SimpleZip is a copy of the upload.",
    retrieving: () => ({
      offers: (notification) => [
        originalOffer(notification),
        ...(notification.routing?.formats ?? []).map((format) => conversion(format, notification.routing?.at)),
        { file: "FilesAndJATS.zip", mediaType: ZIP },
        entryOffer("filesandjats_jats.xml", notification.package?.article, ZIP),
      ],
    }),
  }),
  quirk({
    id: "download-named-none",
    documented: "Nothing is said of `Content-Disposition`.",
    deployed: "It has the name that was asked for, which for `content` itself is the word `none`.",
    serving: (base) =>
      savingAs(base, ({ params }) => `attachment;filename=${encodeURIComponent(params.file ?? "none")}`),
  }),
  quirk({
    id: "content-only-for-targets",
    documented: "Any repository may download routed content.",
    deployed: "Only one that it was routed to; the others get 401.",
    serving: onlyTargetsDownload,
  }),
  quirk({
    id: "admin-sees-everything",
    documented: "Only its sender can read an unrouted notification or download its package.",
    deployed: "An admin can read and download anything.",
    retrieving: (base) => ({
      checkReader: (notification, call) =>
        call.caller?.role === "admin" ? undefined : base.checkReader(notification, call),
      checkDownloader: (notification, caller, call) =>
        caller.role === "admin" ? undefined : base.checkDownloader(notification, caller, call),
    }),
  }),
  quirk({
    id: "missing-content-crashes",
    documented: "Missing content is 404, and a repository gets 401 for unrouted content.",
    deployed:
      "Both give 500, as does the content of an unmatched notification, whoever asks. Only a notification that names no packaging format gives 404.",
    serving: (base, { crash }) =>
      around(base, ["getContent", "getContentFile"], async (call, next) => {
        const notification = call.state.find("deepgreen", call.params.id ?? "");
        if (call.caller && notification?.routing && !isRouted(notification)) crash("The notification matched nobody.");
        try {
          return await next(call);
        } catch (error) {
          const kind = error instanceof Refusal && error.kind;
          const isPromised = call.params.file ?? notification?.submission.content?.packaging_format;
          const isCrash =
            kind === "unknown-notification" || kind === "unrouted-content" || (kind === "no-content" && isPromised);
          if (isCrash) crash((error as Refusal).message);
          throw error;
        }
      }),
  }),
  quirk({
    id: "proxy-links-need-key",
    documented: "A proxied link is under `content/`, and a plain GET follows it.",
    deployed: "It is at `proxy/<id>`, appears at routing, and redirects with any valid key. Without one it gives 500.",
    wraps: ["missing-content-crashes"],
    serving: (base, { crash }) => ({
      ...withVersions(base, ({ operations }) => ({ publisherLinks: "direct", operations: [...operations, PROXY] })),
      ...around(base, ["getContentFile"], (call, next) => {
        if (!call.params.proxy) return next(call);
        if (!call.caller) crash("It cannot follow a proxied link without a key.");
        const madeUp = followGivenProxy(call);
        if (madeUp) return madeUp;
        const notification = lookUp(call);
        if (!isRouted(notification) && !isSender(notification, call)) throw new Refusal("no-content");
        return redirectTo(
          notification.submission.links?.find((_, at) => proxyId(notification, at) === call.params.proxy),
          call,
        );
      }),
    }),
    retrieving: () => ({
      links(notification, call, audience) {
        const sent = publisherLinks(notification, call, false);
        const url = `${call.base}/notification/${notification.id}/proxy/`;
        const proxies = sent.map(({ type = "None", format = "None" }, index) => ({
          type,
          format,
          url: url + proxyId(notification, index),
        }));
        return [
          ...packageLinks(notification, call),
          ...(isRouted(notification) ? proxies : audience === "sender" ? sent : []),
        ];
      },
    }),
  }),
  quirk({
    id: "content-never-expires",
    documented: "Content is kept for 90 days.",
    deployed: "The API does not check its age.",
    unobserved: true,
    retrieving: () => ({ contentKeptUntil: () => Number.POSITIVE_INFINITY }),
  }),
];
