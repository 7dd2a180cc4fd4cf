import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test, vi } from "vitest";
import { insideOf } from "../../src/http/inside.js";
import { createRouter, sampleNotification } from "../../src/index.js";
import { StorageError } from "../../src/model/errors.js";
import { censorFor } from "../../src/sword/shown.js";
import { configWith, namesIn, PASSWORD, pushing, REPOSITORY, receipt, repositoryAccount } from "./support.js";

const status = (code, body = null, headers = {}) => new Response(body, { status: code, headers });
const doiIn = ({ body }) => /10\.5555\/\w+/.exec(strFromU8(unzipSync(body)["article.xml"]))[0];
const FILES = { method: "files" };

describe("what is sent", () => {
  test("each routed deposit goes once, in order, and no seeded, unmatched or other service's notification", async () => {
    const { router, deposit, push, requests } = pushing({ count: 5 });
    await deposit({ doi: "10.5555/a" });
    await deposit({ doi: "10.5555/b", affiliation: "Nowhere College" });
    await deposit({ doi: "10.5555/c" });
    await router.generate({ service: "pubrouter", count: 3 });
    expect([await push(), await push("2h")]).toEqual([2, 0]);
    expect(requests.map(doiIn)).toEqual(["10.5555/a", "10.5555/c"]);
  });

  test("a deposit waits to be routed", async () => {
    const { deposit, push } = pushing({ routing: "1m" });
    await deposit();
    expect([await push("59s"), await push("1s")]).toEqual([0, 1]);
  });

  test.for([false, true])("generated samples are sent (as deployed: %s)", async (asDeployed) => {
    const { router, push } = pushing({ asDeployed, wants: ["OPUS4Zip"] });
    const { ids } = await router.generate({ service: "deepgreen", count: 3 });
    await push();
    // Some samples are metadata alone.
    expect(router.deliveries().map(({ notification, push }) => [notification, push.status])).toEqual(
      ids.map((id) => [id, router.notifications({ id }).items[0].hasPackage ? "deposited" : "given-up"]),
    );
  });

  test.for([
    [undefined, false, "article.xml"],
    [undefined, true, "article.xml"],
    [["METSMODS", "OPUS4Zip"], false, "opus.xml"],
    [["ESciDoc", "PDFUnpacked"], false, "escidoc.xml"],
    [["METSDSpaceSIP"], false, "mets.xml"],
  ])("wanting %j (as deployed: %s) gets %s", async ([wants, asDeployed, record]) => {
    const { deposit, push, requests } = pushing({ wants, asDeployed });
    await deposit();
    await push();
    expect(namesIn(requests[0].body).sort()).toEqual(["article.pdf", record].sort());
  });

  test.for([
    ["zip", [], "given-up"],
    ["files", ["POST /col"], "deposited"],
  ])("a notification with no package, by %s, holds nothing up", async ([method, sent, outcome]) => {
    const { router, push, lines, attempts, status } = pushing({ sword: { method } });
    const init = { method: "POST", headers: { "content-type": "application/json" } };
    await router.fetch("/api/v1/notification?api_key=publisher-key", {
      ...init,
      body: JSON.stringify(sampleNotification("v1")),
    });
    await push();
    await push("2h");
    expect([lines(), status()]).toEqual([sent, "succeeding"]);
    expect(attempts()).toMatchObject([{ status: outcome, explanation: expect.stringContaining("has no package") }]);
  });

  test("a title's markup stays text in the entry", async () => {
    const { deposit, push, requests } = pushing({ sword: FILES });
    await deposit({ title: "Ice & <b>fire</b> in Åre" });
    await push();
    expect(strFromU8(requests[0].body)).toContain(">Ice &amp; &lt;b&gt;fire&lt;/b&gt; in Åre</dc:title>");
    expect(requests[0].headers.get("content-length")).toBe(`${requests[0].body.length}`);
  });

  test("two passes at once send nothing twice", async () => {
    const { deposit, push } = pushing();
    await deposit();
    expect(await Promise.all([push(), push()])).toEqual([1, 0]);
  });
});

describe("as the documents say, and with each quirk alone", () => {
  const bare = (_, count) => (count === 1 ? status(201, null, { location: "/edit/1" }) : undefined);
  test.for([
    [
      "sword-receipt-not-fetched",
      { sword: FILES, answer: bare },
      ["POST /col", "GET /edit/1", "PUT /em/1", "POST /se/1"],
      ["POST /col"],
    ],
    [
      "sword-eprints-stops",
      { sword: { ...FILES, software: "eprints" } },
      ["POST /col", "POST /em/1", "POST /em/1"],
      ["POST /col"],
    ],
    ["sword-last-format-only", { wants: ["SimpleZip", "PDFUnpacked"] }, ["POST /col"], []],
  ])("%s", async ([id, options, documented, deployed]) => {
    for (const isOn of [false, true]) {
      const { deposit, push, lines, attempts } = pushing({ ...options, quirks: { [id]: isOn } });
      await deposit();
      await push();
      expect(lines()).toEqual(isOn ? deployed : documented);
      expect(attempts()).toMatchObject([isOn ? { explanation: expect.stringContaining(id) } : { status: "deposited" }]);
    }
  });

  test.for([false, true])("sword-retries-without-body: %s", async (isOn) => {
    const answer = (_, count) => (count === 1 ? status(503) : undefined);
    const { deposit, push, requests } = pushing({ answer, quirks: { "sword-retries-without-body": isOn } });
    await deposit();
    await push();
    await push("2s");
    expect(requests[1].body).toEqual(isOn ? undefined : requests[0].body);
  });
});

describe("failures", () => {
  test("retries come after 2, 4, 8, 16 and 30 seconds, within one attempt", async () => {
    const { deposit, push, attempts } = pushing({ answer: () => status(503) });
    await deposit();
    await push();
    for (const seconds of [2, 4, 8, 16, 30]) {
      expect(attempts()).toMatchObject([{ status: "unfinished" }]);
      expect([await push(`${seconds * 1000 - 1}ms`), await push("1ms")]).toEqual([0, 1]);
    }
    expect(attempts()).toMatchObject([{ status: "failed", account: "problem" }]);
  });

  test("one advance of a minute passes all five waits", async () => {
    const { deposit, push } = pushing({ answer: () => status(429) });
    await deposit();
    expect([await push(), await push("1m")]).toEqual([1, 5]);
  });

  test("after a failure the account rests for an hour, and later notifications wait", async () => {
    const {
      deposit,
      push,
      requests,
      status: account,
    } = pushing({ answer: (_, count) => (count === 1 ? status(500) : undefined) });
    await deposit({ doi: "10.5555/a" });
    await deposit({ doi: "10.5555/b" });
    expect([await push(), await push("3599s"), account()]).toEqual([1, 0, "problem"]);
    expect([await push("1s"), account()]).toEqual([2, "succeeding"]);
    expect(requests.map(doiIn)).toEqual(["10.5555/a", "10.5555/a", "10.5555/b"]);
  });

  test("the 25th failure stops the account, successes between or not, until something is sent again", async () => {
    const answer = (_, count) => (count === 5 || count > 26 ? undefined : status(500));
    const { router, deposit, push, attempts, status: account } = pushing({ answer });
    const ids = [];
    for (const name of "abcde") ids.push(await deposit({ doi: `10.5555/${name}` }));
    for (let hour = 0; hour < 24; hour++) await push("1h");
    expect(account()).toBe("problem");
    expect([await push("1h"), account(), await push("30d")]).toEqual([1, "failing", 0]);
    expect(attempts().filter((one) => one.status === "given-up")).toMatchObject([{ attempt: 10 }, { attempt: 10 }]);
    router.resend({ notification: ids[1] });
    expect([await push(), account()]).toEqual([3, "succeeding"]);
    expect(
      router
        .deliveries()
        .slice(-3)
        .map(({ notification }) => notification),
    ).toEqual([ids[1], ids[3], ids[4]]);
  });

  const error = (name) =>
    `<sword:error xmlns:sword="http://purl.org/net/sword/terms/" href="http://purl.org/net/sword/error/${name}"><summary>Not here</summary></sword:error>`;
  test.for([
    [{}, () => status(401), "credentials", "Wrong credentials"],
    [{}, () => status(415), "packaging", "does not accept the packaging SimpleZip"],
    [{}, () => status(400, error("ErrorContent")), "packaging", 'saying "Not here"'],
    [{}, () => status(404, "<html>"), "not-found", "collection's address"],
    [{}, () => status(302, null, { location: "/login" }), "redirect", `${REPOSITORY}/login`],
    [
      {},
      () => Promise.reject(new Error("fetch failed", { cause: new Error("ECONNREFUSED") })),
      "unreachable",
      "ECONNREFUSED",
    ],
    [FILES, () => status(201), "no-receipt", "no receipt"],
    [FILES, () => status(201, "<entry/>"), "no-receipt", "no edit-media link"],
  ])("a failure is explained: %#", async ([sword, answer, kind, words]) => {
    const { deposit, push, attempts } = pushing({ sword, answer });
    await deposit();
    await push();
    expect(attempts()).toMatchObject([{ status: "failed", kind, explanation: expect.stringContaining(words) }]);
  });

  test("a success that a full disk refuses to store is not sent again", async () => {
    const { router, deposit, push, requests, attempts } = pushing();
    await deposit();
    router.route();
    const remember = vi.spyOn(insideOf(router).runtime.state, "remember").mockImplementation(() => {
      throw new StorageError("The disk is full.");
    });
    for (const _ of [1, 2]) await expect(push()).rejects.toThrow("full");
    remember.mockRestore();
    await push();
    expect([requests.length, attempts()]).toMatchObject([1, [{ status: "deposited" }]]);
  });

  test("a request that is never answered times out, and is retried", async () => {
    const answer = (_, count) => (count === 1 ? new Promise(() => {}) : undefined);
    const { deposit, push, attempts } = pushing({ answer, limits: { push_seconds: 1 } });
    await deposit();
    await push();
    expect(attempts()).toMatchObject([{ status: "unfinished", explanation: expect.stringContaining("push_seconds") }]);
    expect([await push("2s"), attempts()[0].status]).toEqual([1, "deposited"]);
  });

  test("an endless answer is cut off, and its status still counts", async () => {
    const endless = () =>
      status(201, new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(64).fill(65)) }));
    const { deposit, push, attempts } = pushing({ answer: endless, limits: { push_answer_bytes: 100 } });
    await deposit();
    await push();
    const request = { answer: { body: "A".repeat(100) }, error: expect.stringContaining("push_answer_bytes") };
    expect(attempts()).toMatchObject([{ status: "deposited", requests: [request] }]);
  });

  test("an answer that comes after a reset is not recorded", async () => {
    const { router, deposit, push } = pushing({ answer: () => router.reset() });
    await deposit();
    await push();
    expect(router.deliveries()).toEqual([]);
  });
});

describe("the origin", () => {
  const ELSEWHERE = [
    "https://other.example",
    "http://repository.example",
    `${REPOSITORY}:8443`,
    `${REPOSITORY}.other.example`,
    `${REPOSITORY}@other.example`,
  ];
  test.for(ELSEWHERE)("is not left for %s", async (origin) => {
    for (const answer of [
      () => status(201, receipt(origin)),
      () => status(201, null, { location: `${origin}/edit/1` }),
      () => status(307, null, { location: `${origin}/col` }),
    ]) {
      const { deposit, push, lines, attempts } = pushing({ sword: FILES, answer });
      await deposit();
      await push();
      expect([lines(), attempts()]).toMatchObject([["POST /col"], [{ status: "failed", kind: "other-origin" }]]);
    }
  });

  test("may be moved about in, but not for ever", async () => {
    for (const [hops, outcome] of [
      [1, "deposited"],
      [99, "failed"],
    ]) {
      const answer = (_, count) => (count <= hops ? status(308, null, { location: "col/" }) : undefined);
      const { deposit, push, attempts } = pushing({ answer });
      await deposit();
      expect([await push(), attempts()[0].status]).toEqual([Math.min(hops, 5) + 1, outcome]);
    }
  });

  test("cannot be set through /config", async () => {
    const { router } = pushing({ asDeployed: true });
    const body = JSON.stringify({ sword: { collection: "https://other.example/col" } });
    for (const api of ["v1", "v3", "v4"]) {
      await router.fetch(`/api/${api}/config?api_key=repository-key`, {
        method: "POST",
        body,
        headers: { "content-type": "application/json" },
      });
    }
    expect(router.accounts().at(-1).sword.collection).toBe(`${REPOSITORY}/col`);
  });
});

describe("the password", () => {
  test("is sent, and shown nowhere even when the repository echoes it", async () => {
    function answer({ headers }) {
      const echo = [headers.get("authorization"), PASSWORD.replace("&", "&amp;"), encodeURIComponent(PASSWORD)].join(
        " ",
      );
      return status(400, `<error><summary>${echo}</summary></error>`, { "x-echo": PASSWORD });
    }
    const { router, deposit, push, requests } = pushing({ answer });
    const id = await deposit();
    await push();
    const token = btoa(`deepgreen:${PASSWORD}`);
    expect(requests[0].headers.get("authorization")).toBe(`Basic ${token}`);
    for (const path of [
      "/_fake/accounts",
      "/_fake/deliveries",
      "/_fake/requests",
      "/accounts",
      `/notification?id=${id}`,
    ]) {
      const response = await router.fetch(path);
      expect([path, response.status]).toEqual([path, 200]);
      expect(await response.text()).not.toMatch(new RegExp(`tr0ub4dor|${token.slice(0, 24)}`));
    }
  });

  test.for([
    [repositoryAccount({ password: 31337 }), "must be a string"],
    [repositoryAccount({ collection: "https://u:31337@repository.example/" }), "holds credentials"],
    [repositoryAccount({ collection: "u:31337@repository.example" }), "must be a URL"],
    [repositoryAccount({ username: "u:31337" }), "cannot hold a colon"],
    [repositoryAccount({ "password:31337": null }), "is not a known field"],
    [repositoryAccount({}, { sword: [{ password: "31337" }] }), "must be an object"],
    [repositoryAccount({}, { sword: "u:31337" }), "must be an object"],
    [[{ sword: { password: "31337" } }], "must be an object"],
    [repositoryAccount({ password: "31337" }, { role: "admin", match: undefined }), "unless the role is repository"],
  ])("is not in the error for a wrong configuration: %#", ([account, words]) => {
    const start = () => createRouter({ count: 0, config: configWith(account) });
    expect(start).toThrow(words);
    expect(start).not.toThrow("31337");
  });
});

describe("the control API", () => {
  test("lists pushes among downloads, and sends again", async () => {
    const { router, deposit, push } = pushing({ count: 1 });
    const [first, second] = [await deposit(), await deposit()];
    await push();
    router.clock({ advance: "1s" });
    await router.fetch(`/api/v1/notification/${first}/content?api_key=repository-key`);
    const resend = (query) => router.fetch(`/_fake/resend?${new URLSearchParams(query)}`, { method: "POST" });
    expect(await (await resend({ notification: first })).json()).toEqual({ repositories: ["repository"] });
    expect([await push("1s"), await push("1s")]).toEqual([1, 0]);
    const { items } = await (await router.fetch(`/_fake/deliveries?notification=${first}`)).json();
    expect(items.map(({ push }) => push?.attempt)).toEqual([1, undefined, 2]);
    expect(router.deliveries({ repository: "publisher" })).toEqual([]);

    const seeded = router.notifications({ service: "deepgreen" }).items.at(-1).id;
    for (const query of [
      {},
      { notification: "none" },
      { notification: seeded },
      { notification: second, repository: "publisher" },
      { notification: second, collection: REPOSITORY },
    ]) {
      expect((await resend(query)).status).toBe(400);
    }
  });
});

test("a password is hidden even when its bytes come back as Latin-1", () => {
  const password = "pässwörd";
  const censor = censorFor({ username: "deepgreen", password });
  expect(censor(`Not ${Buffer.from(password).toString("latin1")}!`)).toBe("Not (hidden)!");
});
