import { plain } from "../plain.js";
import type { Report } from "./report.js";

const OPENING = '{\n  "results": [';

const printed = (value: unknown, indent: string): string =>
  JSON.stringify(value, undefined, 2).split("\n").map(plain).join(`\n${indent}`);

/** One JSON document, written a result at a time so that a long run holds none of them. */
export function jsonReport(): Report {
  let written = 0;
  return {
    result: (rehearsal) => `${written++ === 0 ? OPENING : ","}\n    ${printed(rehearsal, "    ")}`,
    end: ({ passedOver, unreadable, totals, causes }) =>
      `${written === 0 ? OPENING : ""}\n  ],${printed({ passedOver, unreadable, causes, totals }, "").slice(1)}\n`,
  };
}
