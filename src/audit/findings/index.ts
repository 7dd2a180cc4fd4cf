import { duplicateDeposit, emptyZip } from "./deposit.js";
import { falseFailure, falseSuccess } from "./exit-code.js";
import type { Finding } from "./finding.js";
import { keyLeaked, neverListed, packagesSkipped } from "./harvest.js";
import { neverEnds, noBackOff, tightLoop } from "./pace.js";

export const findings: Finding[] = [
  neverListed,
  packagesSkipped,
  tightLoop,
  neverEnds,
  noBackOff,
  keyLeaked,
  emptyZip,
  duplicateDeposit,
  falseSuccess,
  falseFailure,
];
