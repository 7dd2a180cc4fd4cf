import { isRouted, type Notification } from "../../../model/notification.js";
import { simpleZip } from "../../../model/services.js";
import { DAY } from "../../../model/time.js";
import { type Quirk, quirk } from "../../quirk.js";
import { Refusal } from "../../refusal.js";
import { disposition } from "../../reply.js";
import {
  allBut,
  contentUrl,
  entryOffer,
  lookUp,
  NON_PDFS,
  originalOffer,
  packageLinks,
  publisherLinks,
  SIMPLE_ZIP_LINK,
  unpackedOffers,
  ZIP,
} from "../../retrieve.js";
import { onlyTargetsDownload, savingAs } from "../../shared-quirks.js";

const isJats = ({ submission }: Notification): boolean => submission.content?.packaging_format !== simpleZip;
const storedName = (notification: Notification): string =>
  isJats(notification) ? "ArticleFilesJATS.zip" : "ArticleFiles.zip";

const PDF = /\.pdf$/;

export const contentQuirks: Quirk[] = [
  quirk({
    id: "simplezip-is-the-original",
    documented:
      "A converted package is always at `content/SimpleZip` or `content/SimpleZip.zip`. Only v4 unpacks PDFs.",
    deployed:
      "Both names are 404. If a matched repository wants SimpleZip, the link is `content/ArticleFilesJATS.zip`, and serves the original. v3 has the unpacked files too.",
    retrieving: () => ({
      offers(notification) {
        const isListed = isJats(notification) && notification.routing?.formats.includes("SimpleZip");
        const link = isListed ? SIMPLE_ZIP_LINK : undefined;
        return [
          originalOffer(notification),
          { file: storedName(notification), mediaType: ZIP, link },
          ...unpackedOffers(notification),
          entryOffer("filesandjats_jats.xml", notification.package?.article, "application/xml"),
        ];
      },
    }),
  }),
  quirk({
    id: "publisher-links-first",
    documented: "Packages come first among the links, and an early revision of v3 proxies the publisher's.",
    deployed: "The publisher's come first, as they were sent. The router's own appear only after routing.",
    retrieving: () => ({
      links: (notification, call) => [
        ...publisherLinks(notification, call, false),
        ...(isRouted(notification) ? packageLinks(notification, call) : []),
      ],
    }),
  }),
  quirk({
    id: "pdfs-unpacked-by-name",
    documented: "Each PDF in a package has a link of its own.",
    deployed:
      "Only a name that ends in lower-case `.pdf` gets one, even among macOS's hidden files, and the name is not escaped in the URL.",
    wraps: ["simplezip-is-the-original", "publisher-links-first"],
    sending: (base) => ({
      async openPackage(zip, format, call) {
        const opened = await base.openPackage(zip, format, call);
        return { ...opened, files: opened.contents?.entries ?? opened.files };
      },
    }),
    retrieving: (base) => ({
      offers(notification, call) {
        const { package: contents } = notification;
        const pdfs = contents?.pdfs.filter((name) => PDF.test(name)) ?? [];
        return base
          .offers({ ...notification, package: contents && { ...contents, pdfs } }, call)
          .map((offer) => (offer.file === NON_PDFS ? { ...offer, make: allBut(PDF) } : offer));
      },
      links(notification, call, audience) {
        const files = notification.package?.pdfs.map((name) => `eprints-rioxx/${name}`) ?? [];
        const folder = contentUrl(notification, call);
        const plain = new Map(files.map((file) => [contentUrl(notification, call, file), `${folder}/${file}`]));
        return base
          .links(notification, call, audience)
          .map((link) => ({ ...link, url: plain.get(link.url ?? "") ?? link.url }));
      },
    }),
  }),
  quirk({
    id: "v3-content-only-for-targets",
    documented: "In v3 any repository may download routed content.",
    deployed: "Only those that it was routed to, as in v4.",
    serving: onlyTargetsDownload,
  }),
  quirk({
    id: "no-content-before-routing",
    documented: "A sender may download its own package.",
    deployed: "Not while it is queued.",
    retrieving: (base) => ({
      checkDownloader(notification, caller, call) {
        if (!isRouted(notification)) throw new Refusal("foreign-content");
        base.checkDownloader(notification, caller, call);
      },
    }),
  }),
  quirk({
    id: "admin-downloads-anything",
    documented: "Content is for repositories and its sender.",
    deployed: "An admin may download it too; while it is queued, only by its file name.",
    wraps: ["no-content-before-routing"],
    retrieving: (base) => ({
      checkDownloader(notification, caller, call) {
        if (caller.role !== "admin") base.checkDownloader(notification, caller, call);
        else if (!isRouted(notification) && !call.params.file) throw new Refusal("no-content");
      },
    }),
  }),
  quirk({
    id: "content-served-inline",
    documented: "Nothing is said of `Content-Disposition`.",
    deployed: "It is `inline`, with the name under which the file is stored.",
    serving: (base) =>
      savingAs(base, (call) => disposition("inline", call.params.file?.split("/").pop() ?? storedName(lookUp(call)))),
  }),
  quirk({
    id: "content-kept-92-days",
    documented: "Content is kept for 90 days.",
    deployed: "It is kept for 92.",
    unobserved: true,
    retrieving: () => ({ contentKeptUntil: ({ created }) => created + 92 * DAY }),
  }),
];
