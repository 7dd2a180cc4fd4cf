import { unzipSync } from "fflate";
import { defaultConfig } from "../../../src/generated/default-config.js";
import { createRouter, type FakeRouter } from "../../../src/index.js";
import { ask, editedJson, editedText, multipart, ORIGIN, Payload, zipOf } from "../../recorded/requests.js";

export const NOW = "2026-03-05T12:00:00Z";
export const PDF = "%PDF-1.4\n%%EOF\n";
export const SIMPLE_ZIP = "http://purl.org/net/sword/package/SimpleZip";

export const jats = (...replacements) => editedText("article.xml", replacements);
export const raw = (content, type = "application/json") => new Payload(content, type);
export const unzip = (bytes) => (bytes.toString("latin1", 0, 2) === "PK" ? unzipSync(bytes) : {});

/** An answer's status and kind of body, as in "404 json". */
export const shape = ({ status, kind }) => `${status} ${kind}`;

/** The default accounts with some members changed, by id. An id that is new adds an account. */
function accountsWith(changes) {
  const defaults = Object.fromEntries(defaultConfig.accounts.map((account) => [account.id, account]));
  return Object.keys({ ...defaults, ...changes }).map((id) => ({ id, ...defaults[id], ...changes[id] }));
}

/** One API of an empty router with a frozen clock. No method minds a refusal, since any quirk may be switched. */
export function clientFor(api, options) {
  let made: FakeRouter;
  const router = () => (made ??= createRouter({ count: 0, now: NOW, routing: "manual", ...options }));
  const base = `${ORIGIN}/api/${api}`;
  const format = `https://${api === "v1" ? "datahub.deepgreen.org" : "pubrouter.jisc.ac.uk"}/FilesAndJATS`;
  const send = (as, method, path, body, headers) =>
    ask(router(), as, method, path.startsWith("http") ? path : base + path, body, headers);
  const get = (as, path) => send(as, "GET", path);
  const post = (as, path, body) => send(as, "POST", path, body);
  const deposit = async (body, as = "publisher") => (await post(as, "/notification", body)).json?.id ?? "refused";

  /** The parts of a package deposit. `files` is a zip's entries, or bytes that stand in for it. */
  function parts(files = { "article.xml": jats(), "article.pdf": PDF }, json = {}) {
    const metadata = JSON.stringify({ content: { packaging_format: format }, ...json });
    const zip = typeof files === "string" ? files : zipOf(files);
    return [
      { name: "metadata", filename: "metadata.json", type: "application/json", content: metadata },
      { name: "content", filename: "content.zip", type: "application/zip", content: zip },
    ];
  }

  async function route(body, as = "publisher") {
    const id = await deposit(body, as);
    router().route();
    return id;
  }

  return {
    api,
    base,
    format,
    router,
    send,
    get,
    post,
    deposit,
    route,
    parts,
    /** This API's recorded notification, with values set by dotted path. */
    json: (changes) => editedJson(`${api}.json`, changes),
    zip: (files, json) => multipart(parts(files, json)),
    /** A package of the recorded article with replacements in its JATS. */
    article: (replacements = [], json = {}) =>
      multipart(parts({ "article.xml": jats(...replacements), "article.pdf": PDF }, json)),
    /** Deposits and routes, and gives the notification as its sender then sees it. */
    routed: async (body) => (await get("publisher", `/notification/${await route(body)}`)).json,
    /** A fresh router, with the same quirks but other accounts or licences. */
    configured: (changes, licences = undefined) =>
      clientFor(api, { ...options, config: { accounts: accountsWith(changes), licences } }),
    seeded: (count) => clientFor(api, { ...options, count }),
  };
}
