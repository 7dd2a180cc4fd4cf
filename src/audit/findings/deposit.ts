import type { Visit } from "../visit.js";
import type { Finding } from "./finding.js";

export const emptyZip: Finding = {
  id: "retry-with-empty-zip",
  says: "A client sends the whole package each time.",
  advice: "The first request read the file to its end. Rewind or reopen it for each request, or send it from memory.",
  find({ visits }) {
    let whole: Visit | undefined;
    for (const visit of visits) {
      const zipBytes = visit.sent[0]?.zipBytes;
      if (zipBytes) whole = visit;
      if (zipBytes !== 0 || !whole) continue;
      const actual = `It sent a package of ${whole.sent[0]?.zipBytes} bytes, and then one of 0 bytes.`;
      return { actual, visits: [whole, visit] };
    }
    return undefined;
  },
};

export const duplicateDeposit: Finding = {
  id: "duplicate-deposit",
  says: "A client deposits each notification once.",
  advice: "Take both 201 and 202 as accepted. After a list's 202, send again only the items in `fail_ids`.",
  find({ visits }) {
    const firsts = new Map<string, Visit>();
    for (const visit of visits) {
      const accepted = visit.sent.filter((one) => one.accepted);
      const again = accepted.find(({ fingerprint }) => firsts.has(fingerprint));
      if (again) {
        const actual = `The router accepted the same notification${again.doi ? ` (${again.doi})` : ""} twice.`;
        return { actual, visits: [firsts.get(again.fingerprint) as Visit, visit] };
      }
      for (const { fingerprint } of accepted) firsts.set(fingerprint, visit);
    }
    return undefined;
  },
};
