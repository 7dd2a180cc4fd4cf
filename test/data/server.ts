import { createHash } from "node:crypto";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { samplePackage } from "../../src/index.js";
import { rawZip } from "../packages/samples.js";
import { serve } from "../support/command.js";
import { packageForm } from "../support/router.js";
import { scratchFolder } from "../support/scratch.js";

export const NOW = "2026-03-05T12:00:00Z";

export const newFile = () => join(scratchFolder(), "router.db");

export const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** A sample package with `size` more bytes in it, which differ from one DOI to another. */
export function bulkyPackage(api, size, facts = {}) {
  const files = Object.entries(unzipSync(samplePackage(api, facts).zip)).map(([name, content]) => ({ name, content }));
  const content = createHash("shake256", { outputLength: size })
    .update(facts.doi ?? "")
    .digest();
  const zip = rawZip([...files, { name: "data.bin", content, method: 0 }]);
  return { zip, body: packageForm(api, zip) };
}

/** Runs `serve --data`, with links that do not depend on the port. A body is JSON unless it is a form. */
export async function serveData(file, ...flags) {
  const server = await serve("--quiet", "--public-url", "https://router.example", "--data", file, ...flags);
  async function send(method, path, content) {
    const isJson = content !== undefined && !(content instanceof FormData);
    const init = isJson
      ? { body: JSON.stringify(content), headers: { "content-type": "application/json" } }
      : { body: content };
    const response = await fetch(server.origin + path, { method, ...init });
    const bytes = Buffer.from(await response.arrayBuffer());
    const hasJson = response.headers.get("content-type") === "application/json";
    return { status: response.status, bytes, json: hasJson ? JSON.parse(bytes.toString()) : undefined };
  }
  const get = (path) => send("GET", path);
  const post = (path, content) => send("POST", path, content);
  const feed = async (api, key) =>
    (await get(`/api/${api}/routed${api === "v4" ? "/repository" : ""}?since=2000-01-01&pageSize=100&api_key=${key}`))
      .json;
  return {
    ...server,
    get,
    post,
    deposit: (api, content, key = "publisher-key") => post(`/api/${api}/notification?api_key=${key}`, content),
    download: (api, id, key = "publisher-key") => get(`/api/${api}/notification/${id}/content?api_key=${key}`),
    summary: async (id) => (await get(`/_fake/notifications?id=${id}`)).json.items[0],
    feeds: (key = "repository-key") =>
      Promise.all(["v1", "v3", "v4"].map(async (api) => (await feed(api, key)).notifications)),
    async stop(signal = "SIGTERM") {
      server.child.kill(signal);
      return (await server.closed)[0];
    },
  };
}
