// recorded.jsonl holds what DeepGreen's sender (jper-sword-out 61888a8) did with tarns.xml and a stub repository.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { routerOf } from "../../src/create-router.js";
import { createRuntime } from "../../src/create-runtime.js";
import { memoryStore } from "../../src/router/store.js";
import { configWith, deposit, namesIn, repositoryAccount } from "./support.js";

const read = (name) => readFileSync(new URL(name, import.meta.url), "utf8");
const scenarios = read("recorded.jsonl").trim().split("\n").map(JSON.parse);

const FILES = {
  "article.xml": read("tarns.xml"),
  "article.pdf": "%PDF-1.4\n%%EOF\n",
  "figures/f1.png": "not really a picture",
};
/** As long as the recorded one, so that the entry's length is too. */
const ORIGIN = "http://router.example";
const METHODS = { "single zip file": "zip", "individual files": "files" };

/** Node's HTTP server would refuse the empty retries, so this one reads the socket itself. */
async function recordedRepository(answers) {
  const requests = [];
  const server = createServer((socket) => {
    let bytes = Buffer.alloc(0);
    socket
      .on("error", () => {})
      .on("data", (chunk) => {
        bytes = Buffer.concat([bytes, chunk]);
        const end = bytes.indexOf("\r\n\r\n");
        if (end < 0) return;
        const [line, ...fields] = bytes.toString("latin1", 0, end).split("\r\n");
        const headers = Object.fromEntries(fields.map((field) => field.split(/: (.*)/, 2)));
        const body = bytes.subarray(end + 4);
        if (!headers["Transfer-Encoding"] && body.length < Number(headers["Content-Length"])) return;
        const [method, path] = line.split(" ");
        const answer = answers[requests.push({ method, path, headers, body }) - 1];
        const text = answer.body.replaceAll("{repository}", origin);
        const head = Object.entries({ ...answer.headers, "Content-Length": text.length }).map((pair) =>
          pair.join(": "),
        );
        socket.end(
          `HTTP/1.1 ${answer.status} X\r\n${head.join("\r\n").replaceAll("{repository}", origin)}\r\n\r\n${text}`,
        );
      });
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const origin = `http://127.0.0.1:${server.address().port}`;
  return { origin, requests };
}

/** The notification was routed once, for four formats. Each scenario then changed the account. */
async function routerFor({ formats, deposit_method, software, collection, username, password }, origin) {
  const changes = [];
  const files = memoryStore();
  function append(some, kept) {
    changes.push(...JSON.parse(JSON.stringify(some)));
    files.append(some, kept);
  }
  const store = { ...files, append, history: () => [...changes] };
  const sword = { collection: collection.replace("{repository}", origin), username, password, software };
  function wanting(wants) {
    const config = configWith(repositoryAccount({ ...sword, method: METHODS[deposit_method] }, { wants }));
    const options = { asDeployed: true, count: 0, now: "2026-03-05", routing: "instant", publicUrl: ORIGIN, config };
    return routerOf(createRuntime(options, { store, seededAt: 0, accounts: config.accounts, licences: [] }));
  }
  const first = wanting(["SimpleZip", "ESciDoc", "METSMODS", "OPUS4Zip"]);
  const id = await deposit(first.fetch, { files: FILES });
  first.route();
  return { id, router: wanting(formats) };
}

function masked({ method, path, headers, body }, id, recorded) {
  const shown = { method, path, headers: { ...headers, Host: "{host}" } };
  if (headers["Content-Type"] === "application/zip") {
    // Our zips are compressed otherwise than the real ones, so their length and checksum are held to their own bytes.
    expect(headers["Content-MD5"]).toMatch(/^[\da-f]{32}$/);
    expect(Number(headers["Content-Length"])).toSatisfy((length) => length > 0 && [0, length].includes(body.length));
    for (const name of ["Content-MD5", "Content-Length"]) shown.headers[name] = recorded.headers[name];
    if (body.length === 0) return { ...shown, body: { kind: "announced but not sent" } };
    const md5IsInHeader = createHash("md5").update(body).digest("hex") === headers["Content-MD5"];
    return { ...shown, body: { kind: "zip", entries: namesIn(body), md5IsInHeader } };
  }
  const text = `${body}`
    .replaceAll(ORIGIN, "{origin}")
    .replaceAll(id, "{id}")
    .replace(/2026-03-05T[\d:.]+/, "{time}");
  return { ...shown, body: text ? { kind: "xml", text } : { kind: "empty" } };
}

/** An attempt in the words of the real sender's record. */
function partsOf({ status, kind, requests }) {
  const step = requests.at(-1)?.step;
  if (!step) return [null, "none", "none"];
  if (status === "deposited") return step === "entry" ? [status, "none", "none"] : [status, status, status];
  const cause = { "invalid-xml": "invalidxml", "too-large": "payloadtoolarge" }[kind] ?? "failed";
  return {
    zip: [cause, "failed", "failed"],
    entry: ["failed", null, null],
    package: ["deposited", "failed", null],
    completion: ["deposited", "deposited", "failed"],
  }[step];
}

test("there are 29 scenarios", () => expect(scenarios).toHaveLength(29));

test.for(scenarios)("$id", async ({ account, waitAfterFailure, requestsPerPass, exchanges, outcome }) => {
  const { origin, requests } = await recordedRepository(exchanges.map(({ answer }) => answer));
  const { router, id } = await routerFor(account, origin);
  const counts = [];
  for (const _ of requestsPerPass) {
    const before = requests.length;
    await router.push();
    // The real sender sleeps through the waits between retries.
    while (router.deliveries().at(-1).push.retryAt) {
      router.clock({ set: router.deliveries().at(-1).push.retryAt });
      await router.push();
    }
    counts.push(requests.length - before);
    router.clock({ advance: waitAfterFailure ? "1h" : "2s" });
  }
  expect(counts).toEqual(requestsPerPass);
  expect(requests.map((one, index) => masked(one, id, exchanges[index].request))).toEqual(
    exchanges.map(({ request }) => request),
  );

  const attempts = router.deliveries();
  const [metadata, content, completed] = partsOf(attempts.at(-1).push);
  const { status } = router.accounts().at(-1).sword;
  expect({ account: status, attemptsRecorded: attempts.length, metadata, content, completed }).toEqual(outcome);
});
