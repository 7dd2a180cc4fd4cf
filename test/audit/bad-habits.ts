// Mistakes that can be given to the correct clients of clients.ts.
import { unzipSync } from "fflate";
import { sampleNotification } from "../../src/index.js";
import { doiOf, harvester, keepById, packages, paging, reportingAtTheEnd } from "./clients.js";

export async function poll(world) {
  for (;;) await harvester()(world).then(() => world.sleep(5000));
}

export const hang = (world) => harvester()(world).then(() => world.sleep(Number.POSITIVE_INFINITY));

export function packagesOfNewDois(item, world) {
  world.dois ??= new Set();
  return world.dois.size < world.dois.add(doiOf(item)).size ? packages(item) : [];
}

export const onRouter = (item, world) => packages(item).filter(({ url }) => url.startsWith(world.url));
export const filePrevious = ({ id }, { files }) => files.size > 0 && files.set(`${id}.zip`, [...files.values()].at(-1));
export const keepByDoi = (item, { bytes }, { files }) => files.set(`${doiOf(item)}.zip`, bytes);

export function unpackKnownKinds({ id }, { bytes }, { files }) {
  const entries = Object.entries(unzipSync(bytes));
  if (entries.some(([name]) => !/\.(xml|pdf)$/.test(name))) return;
  for (const [name, content] of entries) files.set(`${id}/${name}`, content);
}

export function unpackByKind({ id }, { bytes }, { files }) {
  for (const [name, content] of Object.entries(unzipSync(bytes))) files.set(`${id}/${name.split(".").at(-1)}`, content);
}

export function unpackFirstOfKind({ id }, { bytes }, { files }) {
  for (const [name, content] of Object.entries(unzipSync(bytes)).reverse())
    files.set(`${id}/${name.split(".").at(-1)}`, content);
}

export function unpackThroughOneFolder({ id }, { bytes }, world) {
  world.folder = { ...world.folder, ...unzipSync(bytes) };
  for (const [name, content] of Object.entries(world.folder)) world.files.set(`${id}/${name}`, content);
}

/** Collects the whole feed before it downloads anything, and drops it all if that `isSpoilt`. */
export const inOneBatch = (isSpoilt) =>
  async function* (get) {
    const all = [];
    for await (const item of paging.untilShort(get)) all.push(item);
    if (!isSpoilt(all)) yield* all;
  };

export const numberedText = (_, { bytes }, { files }) => files.set(`item-${files.size}.zip`, Buffer.from(`${bytes}`));

export function previousPackage({ body, world }) {
  body.set("content", world.previous, "content.zip");
  return { method: "POST", body };
}

export function keepPreviousJson({ id }, { bytes }, world) {
  world.files.set(`${id}.json`, id % 4 === 2 ? world.json : bytes);
  world.json = bytes;
}

export const pdfLinks = ({ links }) => links.filter(({ format }) => format === "application/pdf");
export const keepAsPdf = ({ id }, { bytes }, { files }) => files.set(`${id}.pdf`, bytes);

export function lastPackage(item, world) {
  world.link = packages(item)[0] ?? world.link;
  return [world.link];
}

export const keepAs =
  (spoil) =>
  (item, { bytes }, world) =>
    keepById(item, { bytes: spoil(bytes) }, world);

/** Reports a failed package only if it was on the last page. */
export const forgetful = {
  ...reportingAtTheEnd(),
  pick(item, world) {
    if (item.id % 4 === 1) world.hasMissed = false;
    return packages(item).slice(0, 1);
  },
};

export function withDeadline(left) {
  const wait = (response) => {
    const asked = 1000 * response.headers.get("retry-after");
    left -= asked;
    return asked;
  };
  return { tries: Number.POSITIVE_INFINITY, retries: (status) => status === 429 && left > 0, wait, bears: [429] };
}

export function withoutDoi(index) {
  const notification = sampleNotification("v3", { title: `Part ${index}` });
  delete notification.metadata.article.identifier;
  return notification;
}
