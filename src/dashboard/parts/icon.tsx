import type { Markup } from "../visit.js";

const PATHS = {
  inbox: "M2 9l2-6h8l2 6v4H2zM2 9h3.5l1 2h3l1-2H14",
  deposit: "M8 10V2.5M5 5.5l3-3 3 3M2.5 10v3.5h11V10",
  uploads: "M2 3.5h4L7.5 5H14v8H2zM8 11V7.5M6.5 9L8 7.5 9.5 9",
  requests: "M2.5 5h11M11 2.5L13.5 5 11 7.5M13.5 11h-11M5 8.5L2.5 11 5 13.5",
  accounts: "M8 7.5a2.5 2.5 0 100-5 2.5 2.5 0 000 5zM3 13.5c0-5 10-5 10 0",
  controls: "M2 5h6.5M12 5h2M2 11h2M7.5 11H14M10 3v4M6 9v4",
  docs: "M8 4C6.5 3 4 3 2 3v9.5c2 0 4.5 0 6 1 1.5-1 4-1 6-1V3c-2 0-4.5 0-6 1v9.5",
  package: "M8 2l5.5 3v6L8 14l-5.5-3V5zM2.5 5L8 8l5.5-3M8 8v6",
};

export type IconName = keyof typeof PATHS;

export const Icon = ({ name }: { name: IconName }): Markup => (
  <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
    <path d={PATHS[name]} />
  </svg>
);
