import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { createRouter } from "../../src/index.js";
import { listen } from "../../src/node.js";
import { fakerouter, serve } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";
import { configWith, deposit, receipt, repositoryAccount, stubRepository } from "./support.js";

const eventually = (check) => vi.waitFor(check, { timeout: 15_000, interval: 20 });

test("listen pushes by itself, and a repository that never answers delays no other", async () => {
  const [slow, quick] = [await stubRepository(() => true), await stubRepository()];
  const accounts = [
    repositoryAccount({ collection: slow.collection }, { id: "slow" }),
    repositoryAccount({ collection: quick.collection }),
  ];
  const config = configWith(...accounts);
  const router = createRouter({ count: 0, now: "2026-03-05", routing: "instant", config });
  await using _ = await listen(router);
  for (const doi of ["10.5555/a", "10.5555/b"]) await deposit(router.fetch, { doi });
  await eventually(() => expect(router.deliveries()).toHaveLength(2));
  await eventually(() => expect(slow.requests).toHaveLength(1));
  expect(router.deliveries()).toMatchObject([
    { repository: "repository", push: { status: "deposited" } },
    { repository: "repository", push: { status: "deposited" } },
  ]);
});

test("a compressed receipt is read, and a redirect to another port is not followed", async () => {
  const other = await stubRepository();
  const stub = await stubRepository((_, response, count) =>
    count === 1
      ? response.writeHead(201, { "content-encoding": "gzip" }).end(gzipSync(receipt("")))
      : response.writeHead(307, { location: other.collection }).end(),
  );
  const config = configWith(repositoryAccount({ collection: stub.collection, method: "files" }));
  const router = createRouter({ count: 0, routing: "instant", config });
  await deposit(router.fetch);
  await router.push();
  expect([stub.requests.map(({ url }) => url), other.requests]).toEqual([["/col", "/em/1"], []]);
  expect(router.deliveries()).toMatchObject([{ push: { kind: "other-origin" } }]);
});

test("after kill -9 an unfinished push goes on where it was, and a success is not sent again", async () => {
  const stub = await stubRepository((_request, _response, count) => count === 5);
  const folder = scratchFolder({
    "config.json": configWith(repositoryAccount({ collection: stub.collection, method: "files" })),
  });
  const flags = [
    "--count",
    "0",
    "--routing",
    "instant",
    "--data",
    join(folder, "router.db"),
    "--config",
    join(folder, "config.json"),
  ];
  const first = await serve(...flags);
  for (const doi of ["10.5555/a", "10.5555/b"])
    await deposit((path, init) => fetch(first.origin + path, init), { doi });
  await eventually(() => expect(stub.requests).toHaveLength(5));
  first.child.kill("SIGKILL");
  await first.closed;

  const second = await serve(...flags);
  await eventually(async () => {
    const { items } = await (await fetch(`${second.origin}/_fake/deliveries`)).json();
    expect(items.map(({ push }) => push.status)).toEqual(["deposited", "deposited"]);
  });
  expect(stub.requests.map(({ url }) => url)).toEqual(["/col", "/em/1", "/se/1", "/col", "/em/1", "/em/1", "/se/1"]);
  expect(first.output.stdout).toContain(stub.collection);
  expect(JSON.stringify([first.output, second.output])).not.toContain("tr0ub4dor");
});

test.for([
  ["a.yaml", "accounts:\n  - sword:\n      password: *s3cret\n"],
  ["b.yaml", "accounts:\n  - sword:\n      password: |s3cret\n"],
  ["a.json", '{"accounts": [{"sword": {"password": s3cret}}]}'],
])("a password that breaks %s is not quoted", async ([name, text]) => {
  const { code, stderr } = await fakerouter(
    "serve",
    "--port",
    "0",
    "--config",
    join(scratchFolder({ [name]: text }), name),
  );
  expect([code, stderr]).toEqual([2, expect.stringContaining("not valid")]);
  expect(stderr).not.toContain("3cret");
});
