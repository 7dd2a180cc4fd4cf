import { unzipSync, zipSync } from "fflate";
import {
  always,
  answer,
  from,
  instead,
  isOwn,
  linksToStore,
  on,
  resend,
  servesRanges,
  store,
  withHeader,
} from "../target.js";

const content = (when, layer) => on("content", when, layer);
export const isOriginal = ({ path }) => path.endsWith("/content");
export const isSimpleZip = ({ path }) => path.includes("/SimpleZip");
const isUnknown = ({ id }) => /^(2147483646|0123456789)/.test(id);
export const zipAnswer = (bytes) => new Response(bytes, { headers: { "content-type": "application/zip" } });
const anyZip = () => zipAnswer(zipSync({ "article.xml": new Uint8Array(1) }));

const rewriteBytes = (when, change) =>
  content(
    when,
    instead(200, async (hit, response) => zipAnswer(change(new Uint8Array(await response.arrayBuffer()), hit))),
  );
export const rezip = (when, change) =>
  rewriteBytes(when, (bytes, hit) =>
    zipSync(Object.fromEntries(change(Object.entries(unzipSync(bytes)), hit)), { level: 0 }),
  );
const inBothFormats = (hit) => isOriginal(hit) || isSimpleZip(hit);

/** Acts on requests for the content of a routed notification that `test` picks. */
export const ifRouted = (when, test, layer) =>
  content(when, async (hit) => {
    const view = await hit.forward({ path: `/notification/${hit.id}`, as: "repository" });
    return view.ok && (await test(await view.json(), hit)) ? layer(hit) : undefined;
  });

const ageInDays = (item) => (Date.parse("2026-03-17") - Date.parse(item.created ?? item.created_date)) / 86_400_000;

export async function isForeign({ id, analysis_date }, hit) {
  const page = await hit.forward({ path: "/routed/repository", as: "repository", query: { since: analysis_date } });
  return !(await page.json()).notifications.some((item) => item.id === id);
}

/** Each defect once for the original package, and once for the converted one. */
const perFormat = (make) => [isOriginal, isSimpleZip].map(make);

const isUnpacked = ({ path }) => path.includes("eprints-rioxx");

const onePackageForAll = content(
  inBothFormats,
  instead(200, async ({ state }, response) => {
    state.zip ??= await response.arrayBuffer();
    return zipAnswer(state.zip);
  }),
);

export const contentDefects = {
  "content.is-closed-without-a-key": perFormat((is) =>
    ifRouted((hit) => is(hit) && hit.as === "anonymous", always, anyZip),
  ),
  "content.is-closed-to-unknown-keys": perFormat((is) =>
    ifRouted((hit) => is(hit) && hit.as === "stranger", always, anyZip),
  ),
  "content.is-served-to-its-repository": perFormat((is) =>
    content((hit) => is(hit) && hit.as === "repository", instead(200, answer(500))),
  ),
  "content.is-served-to-any-repository": ifRouted(from("repository"), isForeign, answer(401)),
  "content.is-closed-to-other-repositories": ifRouted(from("repository"), isForeign, anyZip),
  "content.is-served-to-sender": ifRouted(from("publisher"), isOwn, instead(200, answer(401))),
  "content.is-closed-to-other-publishers": perFormat((is) =>
    ifRouted((hit) => is(hit) && hit.as === "other-publisher", always, resend({ as: "repository" })),
  ),
  "content.of-unknown-notification-is-404": [
    content((hit) => isUnknown(hit) && hit.as === "repository", answer(500)),
    {
      apis: ["v1"],
      options: { write: false },
      defects: (hit) => (hit.as === "repository" ? hit.forward({ as: "nobody" }) : undefined),
    },
  ],
  "content.of-unknown-notification-is-never-served": content((hit) => isUnknown(hit) && hit.as === "anonymous", anyZip),
  "content.unknown-file-is-404": content(
    ({ path }) => path.includes("NoSuch"),
    resend(({ id }) => ({ path: `/notification/${id}/content` })),
  ),
  "content.of-metadata-only-is-404": ifRouted(
    (hit) => isOriginal(hit) && hit.as === "repository",
    (item) => !item.content,
    anyZip,
  ),
  "content.is-kept-for-90-days": [
    ifRouted(from("repository"), (item) => ageInDays(item) > 60, instead(200, answer(404))),
    { apis: ["v1", "v3"], defects: ifRouted(from("repository"), (item) => ageInDays(item) > 90, anyZip) },
  ],

  "package.is-labelled-as-zip": perFormat((is) =>
    content(is, instead(200, withHeader("content-type", "application/octet-stream"))),
  ),
  "package.opens": [
    ...perFormat((is) => rewriteBytes(is, (bytes) => bytes.subarray(0, bytes.length - 30))),
    rewriteBytes(isSimpleZip, (bytes) => {
      const stored = zipSync(unzipSync(bytes), { level: 0 });
      stored[100] ^= 1;
      return stored;
    }),
  ],
  "package.is-flat": rezip(isSimpleZip, (files) => files.map(([name, bytes]) => [`article/${name}`, bytes])),
  "package.original-holds-jats": rezip(isOriginal, (files) => files.filter(([name]) => !name.endsWith(".xml"))),
  "package.formats-hold-the-same": rezip(isSimpleZip, (files) => files.filter(([name]) => !name.endsWith(".pdf"))),
  "package.holds-what-was-sent": [
    rezip(inBothFormats, (files) => files.map(([name, bytes]) => [name, bytes.subarray(1)])),
    onePackageForAll,
  ],
  "package.is-what-was-sent": rezip(isOriginal, (files) => files.toReversed()),
  "package.is-its-notifications": [
    { options: { write: false, download: true }, defects: onePackageForAll },
    onePackageForAll,
  ],
  "package.holds-nothing-of-another": rezip(isSimpleZip, (files, { state }) => {
    state.leftOver ??= files.find(([name]) => name === "data.bin")?.[1];
    return [...files, ["left-over.bin", state.leftOver ?? new Uint8Array(1)]];
  }),
  "package.is-the-same-for-everyone": [
    content(from("repository"), ({ state, path }) => {
      state[path] = (state[path] ?? 0) + 1;
      return state[path] > 1 ? new Response(null, { status: 404 }) : undefined;
    }),
    rezip(from("publisher"), (files) => files.filter(([name]) => !name.endsWith(".pdf"))),
    rezip(
      (hit) => isOriginal(hit) && hit.as === "publisher",
      (files) => files.filter(([name]) => !name.endsWith(".xml")),
    ),
    servesRanges(({ bytes }, whole) => ({ bytes: whole.subarray(0, bytes.length) })),
    servesRanges(({ bytes }) => ({ bytes: bytes.subarray(0, -1) })),
    servesRanges(({ bytes, range }) => ({ range: range.replace(/\d+$/, bytes.length) })),
    servesRanges(() => ({ status: 200 })),
  ],
  "package.large-comes-back-whole": [
    rewriteBytes(always, (bytes) => bytes.subarray(0, 2 ** 20)),
    rezip(isSimpleZip, (files) => files.slice(0, 20)),
    rezip(isSimpleZip, (files) => files.filter(([name]) => /^[ -~]+$/.test(name))),
  ],
  "package.simple-zip-has-the-same-files": [
    rezip(isSimpleZip, (files) => files.filter(([, bytes]) => bytes.length > 0)),
    rezip(isSimpleZip, (files) => [...files, ["lock", new Uint8Array()]]),
    rezip(isSimpleZip, (files) => [...files, ["convert.log", new TextEncoder().encode("Done.")]]),
  ],
  "package.unpacked-files-are-served": content(
    (hit) => isUnpacked(hit) && hit.as === "repository",
    answer(404, { error: "No." }),
  ),
  "package.unpacked-files-are-closed": [
    content((hit) => isUnpacked(hit) && /publisher/.test(hit.as), resend({ as: "repository" })),
    content((hit) => isUnpacked(hit) && hit.as === "stranger", resend({ as: "repository" })),
    content((hit) => isUnpacked(hit) && hit.as === "repository", instead(403, resend({ as: "other-repository" }))),
  ],
  "package.unpacked-files-are-what-was-sent": [
    content(
      ({ path }) => path.includes("Supplement"),
      resend(({ id }) => ({ path: `/notification/${id}/content/eprints-rioxx/article.pdf` })),
    ),
    content(
      ({ path }) => path.includes("non-pdf"),
      resend(({ id }) => ({ path: `/notification/${id}/content` })),
    ),
  ],
  "content.store-wants-a-key": { options: { allowOrigin: [store] }, defects: linksToStore },
};
