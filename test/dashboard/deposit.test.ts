import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createRouter, sampleNotification, samplePackage } from "../../src/index.js";
import { textOf } from "./text-of.js";

const articles = new URL("../../../shared/jats/", import.meta.url);

const routerWith = (options = {}) => createRouter({ count: 0, routing: "instant", ...options });

async function upload(router, path, files) {
  const body = new FormData();
  for (const [name, content] of Array.isArray(files) ? files : Object.entries(files)) {
    body.append("file", new Blob([content]), name);
  }
  const response = await router.fetch(path, { method: "POST", body });
  const answer = await response.text();
  return { status: response.status, text: response.ok ? textOf(answer) : JSON.parse(answer).error };
}

test("checking a file says who would receive it, and leaves the router as it was", async () => {
  const router = routerWith();
  router.addFault({ status: 503 });
  const { text } = await upload(router, "/rehearse", { "a.zip": samplePackage("v3", { title: "On tides" }).zip });
  expect(text).toMatch(/go to 1 repository.*On tides.*University of Northwold/s);
  expect([router.health().notifications, router.requests(), router.faults()[0].hits]).toEqual([0, [], 0]);
});

test("a broken file is refused with its line, and cannot be deposited", async () => {
  const { text } = await upload(routerWith(), "/rehearse", { "a.json": '{\n"event": "published",\n}' });
  expect(text).toMatch(/would refuse it.*trailing comma.*line 2/s);
  expect(text).not.toContain("Deposit");
});

test("JSON that was written for another API is said to be so", async () => {
  const files = { "a.json": JSON.stringify(sampleNotification("v1")) };
  expect((await upload(routerWith(), "/rehearse?api=v3", files)).text).toContain("has the shape of v1, not v3");
  expect((await upload(routerWith(), "/rehearse?api=v1", files)).text).not.toContain("has the shape");
});

test("a deposit goes to the chosen API, from the chosen publisher", async () => {
  const router = routerWith();
  const { text } = await upload(router, "/deposit?api=v1&publisher=other-publisher", {
    "a.zip": samplePackage("v1").zip,
  });
  const { items } = router.notifications();
  expect(items).toMatchObject([{ service: "deepgreen", publisher: "other-publisher", hasPackage: true }]);
  expect(text).toContain(`Open notification ${items[0].id}`);
});

test("a list of which one item is wrong is said to be taken in part", async () => {
  const router = routerWith();
  const list = [sampleNotification("v3"), { colour: "red" }].map((notification, id) => ({ id: id + 1, notification }));
  const files = { "list.json": JSON.stringify(list) };
  expect((await upload(router, "/rehearse", files)).text).toContain("only 1 item of this list");
  expect((await upload(router, "/deposit", files)).text).toMatch(/Deposited.*colour/s);
  expect(router.health().notifications).toBe(1);
});

test.each([
  [{ status: 503 }, "answers 503"],
  [{ drop: true }, "dropped the connection"],
])("a deposit that the fault %j strikes is not reported as stored", async (fault, reason) => {
  const router = routerWith();
  router.addFault(fault);
  const { text } = await upload(router, "/deposit", { "a.zip": samplePackage("v3").zip });
  expect(text).toContain(reason);
  expect(text).not.toContain("Deposited");
});

test.each(["package_bytes", "memory_bytes"])("an upload obeys the limit %s, and gives its room back", async (limit) => {
  const router = routerWith({ config: { limits: { [limit]: 20_000 } } });
  const refusal = await upload(router, "/rehearse", { "a.zip": new Uint8Array(20_001) });
  expect(refusal).toEqual({ status: 413, text: expect.stringContaining(limit) });
  for (let turn = 0; turn < 3; turn++) {
    expect((await upload(router, "/rehearse", { "a.zip": new Uint8Array(9000) })).status).toBe(200);
  }
});

test("an upload without files, or with two of one name, is refused", async () => {
  const twin = ["a.json", "{}"];
  expect(await upload(routerWith(), "/rehearse", [twin, twin])).toMatchObject({
    status: 400,
    text: expect.stringContaining("Two files"),
  });
  expect((await upload(routerWith(), "/rehearse", [])).status).toBe(400);
});

test.skipIf(!existsSync(articles))(
  "each published article's report says what was read and what would happen",
  async () => {
    const expected = JSON.parse(readFileSync(new URL("expected.json", articles), "utf8"));
    for (const [name, { doi, firstAuthorSurname }] of Object.entries(expected)) {
      for (const api of ["v1", "v3", "v4"]) {
        const files = { [name]: readFileSync(new URL(name, articles)) };
        const { text } = await upload(routerWith(), `/rehearse?api=${api}`, files);
        for (const fact of [
          doi,
          firstAuthorSurname ?? "",
          "accepted, but no repository",
          "Why nobody would receive it",
        ]) {
          expect(text, `${name} in ${api}`).toContain(fact);
        }
      }
    }
  },
);

test.skipIf(!existsSync(articles))("following the advice on a missing version makes an article valid", async () => {
  const article = { "article.xml": readFileSync(new URL("bmc-1472-6831-8-11.xml", articles)) };
  const { text } = await upload(routerWith(), "/rehearse", article);
  expect(text).toContain("fails validation");
  const [advice] = /^\{$.*?^\}/ms.exec(text.replace("manuscript.", "\n"));
  const second = await upload(routerWith(), "/rehearse", { ...article, "version.json": advice });
  expect(second.text).toContain("/api/v3/validate answers 200");
});
