import { duplicateDeposit, emptyZip } from "./deposit.js";
import { falseFailure, falseSuccess } from "./exit-code.js";
import type { Finding } from "./finding.js";
import { neverListed, packagesSkipped } from "./harvest.js";
import { brokenZipLeft, fewPackagesKept, packageCorrupted, packageMisfiled, packageNotKept } from "./kept.js";
import { keyLeaked, keyOnPackageLink } from "./key.js";
import { neverEnds, neverGivesUp, noBackOff, tightLoop } from "./pace.js";

export const findings: Finding[] = [
  neverListed,
  packagesSkipped,
  packageMisfiled,
  packageNotKept,
  packageCorrupted,
  fewPackagesKept,
  brokenZipLeft,
  tightLoop,
  neverEnds,
  neverGivesUp,
  noBackOff,
  keyLeaked,
  keyOnPackageLink,
  emptyZip,
  duplicateDeposit,
  falseSuccess,
  falseFailure,
];
