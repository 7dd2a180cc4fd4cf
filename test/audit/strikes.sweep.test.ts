import { expect, test } from "vitest";
import { DROPPED, HTML, harvester, publisher } from "./clients.js";
import { audit } from "./in-process.js";

const TROUBLES = { 429: 429, 500: 500, 503: 503, drop: DROPPED, html: HTML };
const SWALLOWERS = {
  page: ["failing-pages", (status) => harvester({ pick: () => [], bearsLater: [status], tries: 1 })],
  package: ["failing-packages", (status) => harvester({ bears: [status], tries: 1 })],
  lookup: ["failing-packages", (status) => harvester({ fetchesById: true, pick: () => [], bears: [status], tries: 1 })],
  deposit: ["failing-deposits", (status) => publisher({ bears: [status], tries: 1 })],
};

test.for(Object.keys(SWALLOWERS).flatMap((operation) => Object.keys(TROUBLES).map((trouble) => [trouble, operation])))(
  "a client that is silent only about a %s on a %s is caught, though it reports the others",
  async ([trouble, operation]) => {
    const [name, client] = SWALLOWERS[operation];
    const { verdicts, results } = await audit(name, client(TROUBLES[trouble]));
    expect(verdicts).toEqual(["failure-reported-as-success"]);
    for (const fault of results[0].faults) expect(fault).toMatch(new RegExp(`^${trouble} on the \\w+ ${operation}$`));
  },
);
