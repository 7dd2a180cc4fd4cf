import { Idiomorph } from "idiomorph";
import { parseHtml } from "./server.js";

const SHORTEST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 15_000;
/** The pause is this many times as long as the last answer took, so an open tab costs the router little. */
const RESTRAINT = 20;

/** Says which nodes must be neither removed nor rewritten. */
type IsInUse = (node: Node) => boolean;

const isReadersPlace: IsInUse = (node) => {
  const selection = getSelection();
  const isSelected = selection !== null && !selection.isCollapsed && selection.containsNode(node, true);
  // A request that has been opened stays, even when later ones push it off the page.
  const isOpened = node instanceof HTMLTableRowElement && node.querySelector("details[open]") !== null;
  return isSelected || isOpened || node.contains(document.activeElement);
};

function morph(region: Element, next: Element, isInUse: IsInUse): void {
  Idiomorph.morph(region, next, {
    callbacks: {
      beforeNodeMorphed: (node, wanted) =>
        !(node.isEqualNode(wanted) || node instanceof HTMLOutputElement || (node instanceof Text && isInUse(node))),
      beforeNodeRemoved: (node) => !isInUse(node),
      // What is unfolded is the reader's choice.
      beforeAttributeUpdated: (name) => name !== "open",
    },
  });
}

/** Keeps the page's `data-live` regions up to date. It polls, since the router does what is due only when asked. */
export class LivePage {
  private timer?: number;
  private latest?: AbortController;

  constructor() {
    document.addEventListener("visibilitychange", () => this.schedule(0));
    this.schedule(SHORTEST_PAUSE_MS);
  }

  /** Shows the result of something that the reader has just done, whatever they have selected. */
  refresh(): Promise<void> {
    return this.load(() => false);
  }

  private schedule(pause: number): void {
    clearTimeout(this.timer);
    if (!document.hidden) this.timer = window.setTimeout(() => this.load(isReadersPlace), pause);
  }

  private async load(isInUse: IsInUse): Promise<void> {
    clearTimeout(this.timer);
    this.latest?.abort();
    this.latest = new AbortController();
    const { signal } = this.latest;
    const started = performance.now();
    const url = document.querySelector("main[data-follow]") ? location.href : "./state";
    let problem = "";
    try {
      const response = await fetch(url, { signal });
      const next = parseHtml(await response.text());
      for (const region of document.querySelectorAll("[data-live]")) {
        const replacement = next.getElementById(region.id);
        if (replacement) morph(region, replacement, isInUse);
      }
      if (!response.ok) problem = `This page is out of date: the router now answers ${response.status}.`;
    } catch {
      if (signal.aborted) return;
      problem = "The router is not answering.";
    }
    const notice = document.getElementById("connection");
    if (notice && notice.textContent !== problem) notice.textContent = problem;
    this.schedule(Math.min(LONGEST_PAUSE_MS, Math.max(SHORTEST_PAUSE_MS, (performance.now() - started) * RESTRAINT)));
  }
}
