import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fakerouter } from "../support/command.js";
import { bulkyPackage, digest, NOW, newFile, serveData } from "./server.js";

const SENDERS = 8;
const DESTINATIONS = [
  ["University of Northwold", ["repository"]],
  ["Eastmere University", ["other-repository"]],
  ["Institute of Nowhere", []],
];

test.each(["manual", "instant"])(
  "after kill -9 among concurrent deposits, with %s routing, every acknowledged one is whole and routes",
  async (routing) => {
    const file = newFile();
    const sent = new Map();
    const acknowledged = new Map();

    for (const [round, enough] of [5, 12, 23].entries()) {
      const server = await serveData(file, "--count", "0", "--routing", routing, "--now", NOW);
      const target = acknowledged.size + enough;
      async function keepSending(sender) {
        for (let turn = 0; ; turn++) {
          const doi = `10.5555/crash.${round}.${sender}.${turn}`;
          const api = sender % 2 ? "v1" : "v4";
          const [affiliation, repositories] = DESTINATIONS[(sender + turn) % 3];
          const { body, zip } = bulkyPackage(api, 1000 + sender * 100_000, { doi, affiliation });
          sent.set(doi, { api, repositories, hash: digest(zip) });
          const answer = await server.deposit(api, body).catch(() => undefined);
          if (!answer) return;
          expect(answer.status).toBeLessThan(300);
          acknowledged.set(String(answer.json.id), doi);
          if (acknowledged.size >= target) server.child.kill("SIGKILL");
        }
      }
      await Promise.all(Array.from({ length: SENDERS }, (_, sender) => keepSending(sender)));
      expect((await server.closed)[1]).toBe("SIGKILL");

      // Not even a write that was cut short is undone by a start that is refused.
      const before = digest(readFileSync(file));
      const { stderr } = await fakerouter("serve", "--port", "0", "--data", file, "--seed", "2");
      expect([stderr, digest(readFileSync(file))]).toEqual([expect.stringContaining("--seed 2"), before]);
    }

    const server = await serveData(file);
    await server.post("/_fake/route");
    const { items } = (await server.get("/_fake/notifications?pageSize=100")).json;
    expect(acknowledged.size).toBeGreaterThanOrEqual(40);
    expect(Object.fromEntries(items.map(({ id, doi }) => [id, doi]))).toMatchObject(Object.fromEntries(acknowledged));
    // One that was stored but not acknowledged must be whole too.
    for (const { id, doi, repositories } of items) {
      const { api, ...expected } = sent.get(doi);
      expect({ repositories, hash: digest((await server.download(api, id)).bytes) }).toEqual(expected);
    }
  },
);
