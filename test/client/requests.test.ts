import { inspect } from "node:util";
import { zipSync } from "fflate";
import { afterEach, describe, expect, test, vi } from "vitest";
import { RouterError } from "../../src/client.js";
import { sampleNotification, samplePackage } from "../../src/index.js";
import { clientOf, collect, EVERY_ROUTER, routerWith } from "./support.js";

const failureOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );
const FILE = "http://router.example/api/v3/notification/1/content";
const PACKAGED = { links: [{ type: "package", url: FILE }] };

test.each(EVERY_ROUTER)("a deposit comes back whole on $api, as deployed: $asDeployed", async ({ api, asDeployed }) => {
  const router = routerWith({ asDeployed });
  const { zip } = samplePackage(api);
  const { id } = await clientOf(api, router.fetch, "publisher").deposit({}, zip);
  const client = clientOf(api, router.fetch);
  const [notification, ...others] = await collect(client.harvest({ repository: "repository" }));
  expect([`${notification.id}`, others]).toEqual([`${id}`, []]);
  expect(await client.download(notification)).toEqual(zip);
});

test.each(["v1", "v3", "v4"])("%s gives a verdict, and a 500 is not one", async (api) => {
  const router = routerWith();
  const client = clientOf(api, router.fetch, "publisher");
  expect(await client.validate(sampleNotification(api))).toMatchObject({ valid: true, errors: [] });
  expect(await client.validate({ colour: 1 })).toMatchObject({
    valid: false,
    errors: [expect.stringContaining("colour")],
  });
  router.addFault({ status: 500 });
  expect(await failureOf(client.validate(sampleNotification(api)))).toMatchObject({
    status: 500,
    mayHaveArrived: false,
  });
  expect(router.requests({ status: 500 })).toHaveLength(5);
});

test("a list that is partly refused throws, with the receipt", async () => {
  const client = clientOf("v4", routerWith().fetch, "publisher");
  const good = { id: "good", notification: sampleNotification("v4") };
  expect(await client.depositList([good])).toMatchObject({ success_ids: ["good"] });
  const error = await failureOf(client.depositList([good, { id: "bad", notification: { colour: 1 } }]));
  expect(error).toBeInstanceOf(RouterError);
  expect(error.receipt).toMatchObject({ success_ids: ["good"], fail_ids: ["bad"] });
});

test("other operations get the key and the retries", async () => {
  const router = routerWith();
  router.addFault({ status: 502, times: 1 });
  const { data } = await clientOf("v4", router.fetch).http.GET("/config");
  expect(data.domains).toEqual(["northwold.example"]);
});

describe("a deposit", () => {
  test.each([429, 503])("is sent again, whole, after a %i", async (status) => {
    const router = routerWith();
    router.addFault({ status, times: 2 });
    await clientOf("v3", router.fetch, "publisher").deposit({}, new Blob([samplePackage("v3").zip]));
    expect(router.requests().map((request) => request.status)).toEqual([status, status, 201]);
  });

  test.each([
    [{ status: 500 }, true],
    [{ html: true }, true],
    [{ drop: true }, true],
    [{ truncate: true }, true],
    [{ status: 400 }, false],
  ])("is not sent again after %j", async (fault, mayHaveArrived) => {
    const router = routerWith();
    router.addFault(fault);
    const error = await failureOf(clientOf("v3", router.fetch, "publisher").deposit(sampleNotification("v3")));
    expect(error).toMatchObject({ name: "RouterError", mayHaveArrived });
    expect(router.requests()).toHaveLength(1);
  });

  test.each([200, 201, 302])("is not a success on a %i with no receipt", async (status) => {
    const fetch = async () => new Response("<h1>Sign in</h1>", { status, headers: { location: "/login" } });
    expect(await failureOf(clientOf("v3", fetch).deposit({}))).toMatchObject({ status });
  });
});

describe("a download", () => {
  const { zip } = samplePackage("v3");

  test.each([{ truncate: true }, { corruptZip: true }, { drop: true }])("is repeated after %j", async (fault) => {
    const router = routerWith();
    await clientOf("v3", router.fetch, "publisher").deposit({}, zip);
    const client = clientOf("v3", router.fetch);
    const [notification] = await collect(client.harvest());
    router.addFault({ ...fault, times: 1 });
    expect(await client.download(notification)).toEqual(zip);
    router.addFault(fault);
    await expect(client.download(notification)).rejects.toThrow(RouterError);
  });

  test.each(["", "#!/bin/sh\nexit 0\n", "MZ PK\x03\x04 is what this program looks for".padEnd(99)])(
    "after the prefix %j is refused wherever it is cut, with no length to go by, even just after a zip inside it",
    async (prefix) => {
      const nested = zipSync({ "inner.zip": zipSync({ a: new Uint8Array(9) }), b: new Uint8Array(9) }, { level: 0 });
      const whole = new Uint8Array([...new TextEncoder().encode(prefix), ...nested]);
      const upTo = (length) => clientOf("v3", async () => new Response(whole.slice(0, length)), "a", { retries: 0 });
      for (let length = 0; length < whole.length; length++) {
        await expect(upTo(length).download(PACKAGED)).rejects.toThrow(/not a whole zip/);
      }
      expect(await upTo(whole.length).download(PACKAGED)).toEqual(whole);
    },
  );

  test("of a zip with a prefix, which the router accepts, is what was deposited", async () => {
    const router = routerWith();
    const prefixed = new Uint8Array([0xef, 0xbb, 0xbf, 13, 10, ...zip]);
    await clientOf("v3", router.fetch, "publisher").deposit({}, prefixed);
    const client = clientOf("v3", router.fetch);
    const [notification] = await collect(client.harvest());
    expect(await client.download(notification)).toEqual(prefixed);
  });

  test("is refused when it is shorter than promised", async () => {
    const fetch = async () => new Response("%PDF-", { headers: { "content-length": "900" } });
    await expect(clientOf("v3", fetch).download(FILE)).rejects.toThrow(/only 5 of 900 bytes/);
  });

  test("gives nothing for no package, and a 404 for an expired one", async () => {
    const router = routerWith();
    await clientOf("v3", router.fetch, "publisher").deposit(sampleNotification("v3"));
    await clientOf("v3", router.fetch, "publisher").deposit({}, zip);
    router.clock({ advance: "91d" });
    const client = clientOf("v3", router.fetch);
    const [bare, packaged] = await collect(client.harvest());
    expect(await client.download(bare)).toBeUndefined();
    expect(await failureOf(client.download(packaged))).toMatchObject({ status: 404 });
  });

  test("ends a circle of redirects, and fetches only http", async () => {
    const client = clientOf("v3", async () => Response.redirect(FILE));
    await expect(client.download(FILE)).rejects.toThrow(/more than 10 times/);
    await expect(client.download("data:,text")).rejects.toThrow(/not a plain http/);
  });
});

describe("the key", () => {
  const apiKey = "s3cret +/key";

  test("goes to the router's origin and no other, even when a redirect copies it", async () => {
    const urls = [];
    const fetch = async ({ url, redirect }) => {
      expect(redirect).toBe("manual");
      const next = [
        `https://router.example/a?sig=a%20b&${new URL(url).search.slice(1)}`,
        "http://router.example:8080/b",
        "http://router.example/c",
      ][urls.push(url) - 1];
      return next ? Response.redirect(next) : new Response("done");
    };
    const client = clientOf("v3", fetch, "a", { apiKey });
    await client.download(FILE);
    await client.download("http://router.example.files.example/d");
    expect(urls).toEqual([
      `${FILE}?api_key=s3cret+%2B%2Fkey`,
      "https://router.example/a?sig=a%20b",
      "http://router.example:8080/b",
      "http://router.example/c?api_key=s3cret+%2B%2Fkey",
      "http://router.example.files.example/d",
    ]);
  });

  test("does not spoil a receipt that happens to hold its digits", async () => {
    const router = routerWith({
      config: { accounts: [{ id: "press", role: "publisher", key: "100001" }], licences: [] },
    });
    const client = clientOf("v4", router.fetch, "press", { apiKey: "100001" });
    expect((await client.deposit(sampleNotification("v4"))).id).toBe(100001);
  });

  test.each([
    ["the router repeats it", async ({ url }) => Response.json({ error: `${apiKey} at ${url}` }, { status: 403 })],
    ["fetch repeats it", ({ url }) => Promise.reject(new Error(url, { cause: new Error(url) }))],
  ])("is in no error when %s", async (_, fetch) => {
    const client = clientOf("v3", fetch, "a", { apiKey });
    for (const attempt of [() => client.deposit({}), () => client.download(FILE), () => collect(client.harvest())]) {
      const shown = inspect([await failureOf(attempt()), client], { depth: 9 });
      expect(shown).toContain("[key]");
      expect(shown).not.toContain("s3cret");
    }
  });
});

describe("waiting", () => {
  afterEach(() => vi.useRealTimers());

  /** The gaps between the tries of a download that always gets `answer`, by a fake clock. */
  async function gaps(answer, options) {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"] });
    const times = [];
    const fetch = async (request) => times.push(Date.now()) && answer(request);
    const failure = failureOf(clientOf("v3", fetch, "a", { backOffMs: 500, ...options }).download(FILE));
    await vi.runAllTimersAsync();
    return { error: await failure, waits: times.slice(1).map((time, index) => time - times[index]) };
  }
  const busy = (headers) => () => new Response(null, { status: 503, headers });

  test("doubles, with up to half as much again", async () => {
    const { waits } = await gaps(busy());
    expect(waits.map((wait, index) => Math.floor(wait / (250 * 2 ** index)))).toEqual([2, 2, 2, 2]);
  });

  test("follows Retry-After, in seconds or as a date by the server's clock", async () => {
    expect((await gaps(busy({ "retry-after": "30" }), { retries: 1 })).waits).toEqual([30_000]);
    const dated = { date: "Thu, 01 Jan 2015 00:00:00 GMT", "retry-after": "Thu, 01 Jan 2015 00:01:00 GMT" };
    expect((await gaps(busy(dated), { retries: 1 })).waits).toEqual([60_000]);
  });

  test.each(["soon", "1.5", "-1", "May 2099", ""])("backs off when Retry-After is %j", async (value) => {
    const { waits } = await gaps(busy({ "retry-after": value }));
    expect(waits.map((wait, index) => Math.floor(wait / (250 * 2 ** index)))).toEqual([2, 2, 2, 2]);
  });

  test("is left to the caller when Retry-After is over five minutes", async () => {
    const { error, waits } = await gaps(busy({ "retry-after": "3600" }));
    expect([waits, error.message]).toEqual([[], expect.stringContaining("Retry-After: 3600")]);
  });

  test("for an answer has a limit", async () => {
    const silence = ({ signal }) =>
      new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
    expect((await gaps(silence, { timeoutMs: 40, retries: 0 })).error.message).toMatch(/no whole answer came in 40 ms/);
  });

  test("ends when the signal aborts", async () => {
    const stop = new AbortController();
    const fetch = async () => setTimeout(() => stop.abort("enough")) && busy({ "retry-after": "200" })();
    expect(await failureOf(clientOf("v3", fetch, "a", { signal: stop.signal }).download(FILE))).toBe("enough");
  });
});
