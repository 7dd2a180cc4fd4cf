import { expect, test } from "vitest";
import { DROPPED, HTML, harvester, publisher } from "./clients.js";
import { audit } from "./in-process.js";

const TROUBLES = { 429: 429, 500: 500, 503: 503, drop: DROPPED, html: HTML };
const SWALLOWERS = {
  page: ["failing-pages", (status, tries) => harvester({ pick: () => [], bearsLater: [status], tries })],
  package: ["failing-packages", (status, tries) => harvester({ bears: [status], tries })],
  lookup: [
    "failing-packages",
    (status, tries) => harvester({ fetchesById: true, pick: () => [], bears: [status], tries }),
  ],
  deposit: ["failing-deposits", (status, tries) => publisher({ bears: [status], tries })],
};

const cases = Object.keys(SWALLOWERS).flatMap((operation) =>
  Object.keys(TROUBLES).flatMap((trouble) => [1, 3].map((tries) => [trouble, operation, tries])),
);

test.for(cases)(
  "a client that is silent only about a %s on a %s, after %i tries, is caught, though it reports the others",
  async ([trouble, operation, tries]) => {
    const [name, client] = SWALLOWERS[operation];
    const { verdicts, results } = await audit(name, client(TROUBLES[trouble], tries));
    expect(verdicts).toEqual(["failure-reported-as-success"]);
    for (const fault of results[0].faults) expect(fault).toMatch(new RegExp(`^${trouble} on the \\w+ ${operation}$`));
  },
);
