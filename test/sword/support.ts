import { once } from "node:events";
import { createServer } from "node:http";
import { unzipSync } from "fflate";
import { onTestFinished } from "vitest";
import { createRouter, samplePackage } from "../../src/index.js";

export const REPOSITORY = "https://repository.example";
export const PASSWORD = "tr0ub4dor&3";

export const receipt = (origin) =>
  `<entry xmlns="http://www.w3.org/2005/Atom"><link rel="edit" href="${origin}/edit/1"/><link rel="edit-media" href="${origin}/em/1"/><link rel="http://purl.org/net/sword/terms/add" href="${origin}/se/1"/></entry>`;

export const repositoryAccount = (sword = {}, more = {}) => ({
  id: "repository",
  role: "repository",
  match: { name_variants: ["University of Northwold"] },
  sword: { collection: `${REPOSITORY}/col`, username: "deepgreen", password: PASSWORD, ...sword },
  ...more,
});

export const configWith = (...repositories) => ({
  accounts: [{ id: "publisher", role: "publisher" }, ...repositories],
});

export const namesIn = (zip) => Object.keys(unzipSync(zip));

export async function deposit(fetch, facts = {}) {
  const { body } = samplePackage("v1", facts);
  return (await (await fetch("/api/v1/notification?api_key=publisher-key", { method: "POST", body })).json()).id;
}

/** A router with a frozen clock, and a repository in process that answers as `answer` says, or else accepts. */
export function pushing({ sword = {}, wants, answer = () => undefined, limits, ...options } = {}) {
  const config = { ...configWith(repositoryAccount(sword, { wants })), limits };
  const router = createRouter({ count: 0, now: "2026-03-05", routing: "instant", config, ...options });
  const requests = [];
  async function fetch(url, { method, headers, body }) {
    const request = { method, url, headers: new Headers(headers), body };
    requests.push(request);
    return (await answer(request, requests.length)) ?? new Response(receipt(new URL(url).origin), { status: 201 });
  }
  return {
    router,
    requests,
    lines: () => requests.map(({ method, url }) => `${method} ${url.replace(REPOSITORY, "")}`),
    deposit: (facts) => deposit(router.fetch, facts),
    attempts: () => router.deliveries().map(({ push }) => push),
    status: () => router.accounts().find(({ id }) => id === "repository").sword.status,
    /** One pass, after this much time. It gives the number of requests. */
    async push(advance = "0s") {
      router.clock({ advance });
      return (await router.push({ fetch })).requests;
    },
  };
}

/** A repository on loopback, until the test ends. It accepts whatever `handle` does not say that it has dealt with. */
export async function stubRepository(handle = () => false) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const body = Buffer.concat(await incoming.toArray());
    const request = { method: incoming.method, url: incoming.url, headers: incoming.headers, body };
    requests.push(request);
    if (!handle(request, response, requests.length)) response.writeHead(201).end(receipt(origin));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  onTestFinished(() => void server.close().closeAllConnections());
  return { origin, collection: `${origin}/col`, requests };
}
