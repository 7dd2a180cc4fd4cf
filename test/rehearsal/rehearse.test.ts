import { describe, expect, test } from "vitest";
import { createRuntime } from "../../src/create-runtime.js";
import { createControl } from "../../src/http/control/control.js";
import { exchange } from "../../src/http/exchange.js";
import { sampleNotification, samplePackage } from "../../src/index.js";
import { rehearse } from "../../src/rehearsal/rehearse.js";
import { groupFiles, requestFor } from "../../src/rehearsal/submissions.js";
import { titled, utf8 } from "../packages/samples.js";
import { NOW, packageForm, routerFor } from "../support/router.js";

const printed = (value) => JSON.stringify(value, undefined, 2);
const bytesOf = (content) =>
  ArrayBuffer.isView(content) ? content : utf8(typeof content === "string" ? content : printed(content));
const setsOf = (files) =>
  groupFiles(Object.entries(files).map(([name, content]) => ({ name, bytes: bytesOf(content) })));
const rehearsed = (api, files, options = {}) =>
  rehearse(createRuntime({ count: 0, now: NOW, ...options }), api, setsOf(files)[0]);
const lineWith = (text, words) => text.split("\n").findIndex((line) => line.includes(words)) + 1;

const { zip, metadata } = samplePackage("v3");
const notification = sampleNotification("v3");

test.each([
  ["two given together", { "x.json": notification, "y.zip": zip }, [["x.json", "y.zip"]]],
  [
    "the same stem",
    { "a.zip": zip, "b.zip": zip, "b.json": metadata, "a.JSON": notification },
    [
      ["a.JSON", "a.zip"],
      ["b.json", "b.zip"],
    ],
  ],
  [
    "the only one naming a format",
    { "n.json": notification, "m.json": metadata, "p.zip": zip },
    [["n.json"], ["m.json", "p.zip"]],
  ],
  ["JATS with JSON that names a format", { "m.json": metadata, "a.xml": titled("T") }, [["m.json", "a.xml"]]],
  ["JATS beside a whole notification", { "a.json": notification, "a.xml": titled("T") }, [["a.json"], ["a.xml"]]],
  ["a list beside a zip", { "a.json": [], "a.zip": zip }, [["a.json"], ["a.zip"]]],
  ["two zips for one JSON", { "m.json": metadata, "a.zip": zip, "b.zip": zip }, [["m.json"], ["a.zip"], ["b.zip"]]],
  ["content, whatever the endings", { "download.bin": zip, "m.txt": metadata }, [["m.txt", "download.bin"]]],
])("files are grouped, and a pairing is explained: %s", (_, files, groups) => {
  const sets = setsOf(files);
  expect(sets.map(({ names }) => names)).toEqual(groups);
  for (const { names, notes } of sets) expect(/goes with .* because/.test(notes.join())).toBe(names.length === 2);
});

describe.each(["v1", "v3", "v4"].flatMap((api) => [false, true].map((asDeployed) => [api, asDeployed])))(
  "%s with asDeployed %s",
  (api, asDeployed) => {
    const good = samplePackage(api).zip;
    test.each([
      ["a package", good],
      ["a package without a PDF", samplePackage(api, { files: { "article.pdf": undefined } }).zip],
      ["a zip with a line break after it", Uint8Array.from([...good, 13, 10])],
      ["half a zip", good.subarray(0, 500)],
      ["a notification", sampleNotification(api)],
      ["an unknown field", { colour: "red" }],
      ["an empty notification", { metadata: {} }],
    ])("%s gets the endpoints' own answers", async (_, content) => {
      const client = routerFor(api, { asDeployed });
      const body = ArrayBuffer.isView(content) ? packageForm(api, content) : content;
      const validation = await client.post("/validate", "publisher", body);
      const deposit = await client.post("/notification", "publisher", body);
      const result = await rehearsed(api, { "content.zip": content }, { asDeployed });
      expect([result.validation.status, result.deposit.status]).toEqual([validation.status, deposit.status]);
      expect([result.valid, result.accepted]).toEqual([validation.status < 300, deposit.status < 300]);
      expect(result.errors.length === 0).toBe(result.valid && result.accepted);
      expect(result.errors.map(({ message }) => message)).toEqual(
        expect.arrayContaining(validation.json?.errors ?? []),
      );
      expect(result.notifications).toHaveLength(Number(result.accepted));
    });

    test("the outgoing notification is the one that the feed would show", async () => {
      const publicUrl = "https://router.example";
      const client = routerFor(api, { asDeployed, publicUrl });
      await client.deposit(packageForm(api, good));
      client.router.route();
      const feed = await client.get("/routed/repository?since=2026-01-01", "repository");
      const { notifications } = await rehearsed(api, { "a.zip": good }, { asDeployed, publicUrl });
      expect(notifications.map(({ outgoing }) => outgoing)).toEqual(feed.json.notifications);
      expect(notifications[0].files.map(({ name }) => name)).toEqual(["article.xml", "article.pdf"]);
    });
  },
);

test.each([
  ["package_bytes", { "a.zip": zip }, zip.length],
  ["json_bytes", { "n.json": notification }, 100],
  ["memory_bytes", { "a.zip": zip }, 100],
])("a deposit past %s gets the answers that its request would", async (limit, files, bytes) => {
  const options = { count: 0, now: NOW, config: { limits: { [limit]: bytes } } };
  const sent = (action) => requestFor(setsOf(files)[0], "v3", action, "publisher-key", "http://router.example");
  const replies = await Promise.all(
    ["validate", "notification"].map((one) => exchange(createRuntime(options), sent(one))),
  );
  const { validation, deposit } = await rehearsed("v3", files, options);
  expect([validation.status, deposit.status]).toEqual(replies.map(({ status }) => status));
  expect(deposit.status).toBe(413);
});

test("it goes by the running router's accounts and past deposits, and changes nothing there", async () => {
  const runtime = createRuntime({ count: 3, now: NOW, routing: "instant", asDeployed: true });
  const control = createControl(runtime);
  const [set] = setsOf({ "n.json": sampleNotification("v4") });
  await exchange(runtime, requestFor(set, "v4", "notification", "publisher-key", "http://router.example"));
  runtime.state.setMatch("other-repository", { name_variants: ["University of Northwold"] });
  control.addFault({ operation: "validate", status: 503, times: 1 });
  const state = () => [control.notifications(), control.requests(), control.faults()];
  const before = state();

  const { valid, notifications } = await rehearse(runtime, "v4", set);
  expect(valid).toBe(true);
  expect(notifications).toMatchObject([
    { repositories: [{ id: "other-repository" }], notes: [expect.stringContaining("it has had this DOI")] },
  ]);
  expect(state()).toEqual(before);
});

test("a finding has its JSON file and line, or its JATS file", async () => {
  const json = printed({ ...metadata, metadata: { article: { title: 7 } } });
  expect((await rehearsed("v3", { "m.json": json, "a.zip": zip })).errors).toMatchObject([
    { field: "metadata.article.title", file: "m.json", line: lineWith(json, '"title"') },
  ]);
  const { errors, notifications } = await rehearsed("v3", { "bare.xml": titled("Alone") });
  expect(errors).toContainEqual(expect.objectContaining({ field: "metadata.author", file: "bare.xml" }));
  expect(notifications).toMatchObject([{ metadata: { article: { title: "Alone" } }, repositories: [] }]);
  expect((await rehearsed("v3", { "bad.xml": titled("\n\n<i>") })).errors[0]).toMatchObject({
    file: "bad.xml",
    line: 3,
  });
});

test("a list's accepted items keep their places, and a bad one is reported once", async () => {
  const list = printed(
    [notification, { colour: "red" }, notification].map((notification, id) => ({ id, notification })),
  );
  const { accepted, errors, notifications } = await rehearsed("v3", { "list.json": list });
  expect([accepted, notifications.map(({ index }) => index)]).toEqual([false, [0, 2]]);
  expect(errors).toMatchObject([{ field: "[1].notification.colour", line: lineWith(list, "colour") }]);
  expect((await rehearsed("v1", { "list.json": list })).errors).toMatchObject([
    { message: expect.stringContaining("takes no lists") },
  ]);
});

test("an item that only sending refuses has that error beside validation's", async () => {
  const list = [sampleNotification("v4"), { links: [{ url: "https://a.example/" }], metadata: { ack: "Thanks" } }];
  const files = { "list.json": list.map((notification, index) => ({ id: index + 1, notification })) };
  const messages = (await rehearsed("v4", files, { asDeployed: true })).errors.map(({ message }) => message);
  expect(messages.join("\n")).toMatch(/«metadata.journal» is missing.*without «format»/s);
});

test.each([
  ["v3", zip, /403.*v3-validate-forbidden.*Use \/api\/v4/],
  [
    "v1",
    { ...sampleNotification("v1"), links: [{ url: "https://a.example/" }] },
    /500.*validate-crashes-on-links.*without «links»/,
  ],
])("where %s as deployed gives no verdict, it says why and still shows what is read", async (api, content, cause) => {
  expect(await rehearsed(api, { file: content }, { asDeployed: true })).toMatchObject({
    valid: false,
    accepted: true,
    errors: [{ message: expect.stringMatching(cause) }],
    notifications: [{ metadata: { author: [{}] } }],
  });
});

test("JSON of another API is recognised, and a mere mistake is not taken for that", async () => {
  for (const [written, sent] of [
    ["v1", "v3"],
    ["v4", "v3"],
    ["v3", "v4"],
    ["v4", "v1"],
  ]) {
    expect((await rehearsed(sent, { "n.json": sampleNotification(written) })).otherApi).toBe(written);
  }
  expect((await rehearsed("v3", { "n.json": { ...notification, colour: "red" } })).otherApi).toBeUndefined();
});

test("an account that cannot send is told so", async () => {
  const [runtime, [set]] = [createRuntime({}), setsOf({ "a.zip": zip })];
  const { accepted, errors } = await rehearse(runtime, "v3", set, "publisher-off");
  expect([accepted, errors[0].message]).toEqual([false, expect.stringContaining("switched off")]);
  await expect(rehearse(runtime, "v3", set, "nobody")).rejects.toThrow('There is no account "nobody"');
});

test.each([
  ["v1", "errors"],
  ["v4", "issues"],
])("%s as deployed gives the line of an entity that only a DTD defines, among its %s", async (api, kind) => {
  const xml = `<?xml version="1.0"?>\n<!DOCTYPE article SYSTEM "jats.dtd">\n${titled("Tides in\nW&auml;nter,\n&auml;gain")}`;
  const findings = (await rehearsed(api, { "a.xml": xml }, { asDeployed: true }))[kind];
  expect(findings.filter(({ message }) => message.includes("&auml;"))).toMatchObject([
    { file: "a.xml", line: lineWith(xml, "W&auml;nter") },
  ]);
});
