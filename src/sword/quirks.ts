import type { Difference } from "../apis/quirk.js";

/** How the real sender differs from what repositories are told. */
export const swordQuirks = [
  {
    id: "sword-retries-without-body",
    topic: "sword",
    documented: "Nothing says that a repeated SWORD request differs from the first.",
    deployed:
      "After a 503, a 403 or a time-out, each of the five retries announces the zip's length and sends no body, so none can succeed.",
  },
  {
    id: "sword-receipt-not-fetched",
    topic: "sword",
    documented: "If the answer to the Atom entry has no receipt, it is fetched from `Location`.",
    deployed: "The attempt fails, and leaves an empty item in the repository.",
  },
  {
    id: "sword-eprints-stops",
    topic: "sword",
    documented: "With individual files, EPrints gets the entry, the entry again as a file, and the package.",
    deployed: "The sender fails after the first request.",
  },
  {
    id: "sword-last-format-only",
    topic: "sword",
    documented: "A repository lists the packagings that it prefers.",
    deployed:
      "If the notification lacks the last one, no package is sent, even if it has another. The sender looks ten times, and the account shows no problem.",
  },
] as const satisfies Difference[];

export type SwordQuirk = (typeof swordQuirks)[number]["id"];
