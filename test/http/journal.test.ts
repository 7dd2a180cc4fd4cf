import { expect, test } from "vitest";
import { createRouter, samplePackage } from "../../src/index.js";
import { listening } from "./servers.js";

const DEPOSIT = "/api/v3/notification?api_key=publisher-key";
const JSON_TYPE = { "content-type": "application/json" };

async function logOf(init, { path = DEPOSIT, router = createRouter({ count: 0 }) } = {}) {
  await router.fetch(path, { method: "POST", ...init });
  return router.requests().at(-1);
}

test("it has the headers, the body, and the answer to an error", async () => {
  const { origin, control } = await listening();
  const send = (body) => fetch(origin + DEPOSIT, { method: "POST", headers: { ...JSON_TYPE, "X-Run": "7" }, body });
  await send('{"provider": {"agent": "é"}}');
  const refusal = await (await send('{"evnt": 1}')).text();
  const [kept, refused] = (await control("GET", "/requests")).json.items;
  expect(kept).toMatchObject({
    headers: { ...JSON_TYPE, "x-run": "7" },
    body: '{"provider": {"agent": "é"}}',
    bodySize: 29,
  });
  expect([kept.answer, refused.answer]).toEqual([undefined, refusal]);
});

test.each([
  ["is accepted", DEPOSIT, undefined],
  ["has the wrong key", `${DEPOSIT}x`, undefined],
  ["has the wrong path", "/api/v3/notifications", undefined],
  ["meets a fault", DEPOSIT, { status: 503 }],
  ["is dropped", DEPOSIT, { drop: true }],
])("it lists the parts of a deposit that %s", async (_, path, fault) => {
  const router = createRouter({ count: 0 });
  if (fault) router.addFault(fault);
  const { body, zip, metadata } = samplePackage("v3");
  await router.fetch(path, { method: "POST", body }).catch(() => {});
  expect(router.requests()[0].parts).toEqual([
    { name: "metadata", filename: "metadata.json", type: "application/json", size: JSON.stringify(metadata).length },
    { name: "content", filename: "content.zip", type: "application/zip", size: zip.length },
  ]);
});

test("of a broken multipart body it shows the parts that can be made out, or else the start", async () => {
  const headers = { "content-type": "multipart/related; boundary=b" };
  const part = (name) => `--b\r\nContent-Disposition: form-data; name=${name}\r\n\r\n{}\r\n`;
  expect((await logOf({ headers, body: part("one") + part("two") })).parts).toEqual([
    { name: "one", size: 2 },
    { name: "two" },
  ]);
  expect(await logOf({ headers, body: "--other\r\n" })).toMatchObject({ body: "--other\r\n", status: 400 });
});

test("a refusal does not wait for a body that never ends", async () => {
  const body = new ReadableStream({ start: (controller) => controller.enqueue(Buffer.from("so far")) });
  const entry = await logOf({ body, duplex: "half" }, { path: `${DEPOSIT}x` });
  expect([entry.status, entry.body, entry.bodySize]).toEqual([401, "so far...", undefined]);
});

test("each entry is bounded, and the oldest lose their details when all are too many", async () => {
  const router = createRouter({ count: 0 });
  router.addFault({ status: 500, body: "x".repeat(5000) });
  const headers = Object.fromEntries(Array.from({ length: 9 }, (_, index) => [`x-${index}`, "y".repeat(1500)]));
  const body = `x${"€".repeat(5000)}`;
  const first = await logOf({ headers, body }, { router });
  expect([first.body, first.bodySize]).toEqual([`x${"€".repeat(1365)}...`, 15_001]);
  expect(first.answer).toBe(`${"x".repeat(1000)}...`);
  expect(JSON.stringify(first.headers).length).toBeLessThan(4200);

  // Each takes about 18 KB, of 16 MB.
  for (let sent = 1; sent < 1000; sent++)
    await router.fetch(DEPOSIT, { method: "POST", headers, body: "z".repeat(5000) });
  const entries = router.requests();
  expect(entries.map(({ status }) => status)).toEqual(Array(1000).fill(500));
  expect([0, 500, 999].map((at) => "headers" in entries[at])).toEqual([false, true, true]);
});

test.each(["s3cret-of-mine", "s3cret/of+mine==", 's3cret é?&"'])("the key %s is hidden wherever it is", async (key) => {
  const router = createRouter({ count: 0, config: { accounts: [{ id: "mine", role: "admin", key }], licences: [] } });
  const form = new FormData();
  form.set("api_key", key);
  form.set("content", new Blob(["x"]), `${encodeURIComponent(key)}.zip`);
  const json = JSON.stringify({ provider: { ref: key }, [key]: 1 });
  const inits = [
    { headers: { "x-anything": `a ${key} b`, referer: `http://localhost/?k=${encodeURIComponent(key)}` } },
    { headers: { authorization: `Basic ${btoa(`me:${key}`)}` } },
    { headers: JSON_TYPE, body: json },
    { headers: JSON_TYPE, body: json.replaceAll("/", "\\/").replaceAll("é", "\\u00e9") },
    { headers: JSON_TYPE, body: Buffer.from(`\uFEFF${json}`, "utf16le") },
    { body: new URLSearchParams({ anything: key }) },
    { body: form },
    { body: key.padStart(4096 + key.length - 6, "x") },
    { headers: { "x-long": key.padStart(1000 + key.length - 6, "x") } },
  ];
  for (const init of inits) {
    const entry = await logOf(init, { router, path: `/api/v3/validate?api_key=${encodeURIComponent(key)}` });
    expect(JSON.stringify(entry)).not.toMatch(/s3cr|of.mine|bWU6czNj|s.{1,6}3.{1,6}c.{1,6}r/);
  }
});

test("so is whatever is sent as a secret, though no account has it", async () => {
  const headers = ["authorization", "proxy-authorization", "cookie", "x-api-key", "x-auth", "private-token"];
  const bodies = [
    "a=1&api_key=hunter2",
    '{"apiKey" : "hunter2", "a": 1}',
    '{"headers": {"Authorization": "Bearer hunter2"}}',
    JSON.stringify({ inner: '{"api_key":"hunter2"}' }),
    "{'api_key': 'hunter2'}",
    '{"api_key": ["hunter2"]}',
    '{"api_key":hunter2}',
    "<api_key>hunter2</api_key>",
    "<token><![CDATA[hunter2]]></token>",
    '<call token="hunter2"/>',
    "Authorization: Bearer hunter2\r\n",
    '--b\r\nContent-Disposition: form-data; name="api_key"\r\nContent-Type: text/plain\r\n\r\nhunter2\r\n--b--',
  ];
  for (const init of [
    ...headers.map((name) => ({ headers: { [name]: "hunter2" } })),
    ...bodies.map((body) => ({ body })),
  ]) {
    expect(JSON.stringify(await logOf(init))).toMatch(/^(?!.*hunter2).*<unknown key>/);
  }
});

test("a hidden key is shown as its account, and ordinary text is left alone", async () => {
  const body = '{"keywords": "key: a token of monkey business", "api_key": "admin-key", "ref": "publisher-key"}';
  expect(
    await logOf({ headers: { authorization: "Bearer repository-key", "idempotency-key": "1" }, body }),
  ).toMatchObject({
    headers: { authorization: "Bearer <repository>", "idempotency-key": "1" },
    body: body.replace("admin-key", "<admin>").replace("publisher-key", "<publisher>"),
  });
});
