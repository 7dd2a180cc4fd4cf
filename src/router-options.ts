import type { Config } from "./model/config.js";

export interface RouterOptions {
  /** Decides the seeded notifications. Default 1. */
  seed?: number;
  /** How many routed notifications each service starts with. Default 250. */
  count?: number;
  /** Freezes the clock at this time. */
  now?: string | Date;
  /** How long a deposit waits to be routed, by the router's clock. Default `"1s"`. */
  routing?: "instant" | "manual" | (string & {});
  /** Behave as the real servers do, not as their documents say. */
  asDeployed?: boolean;
  /** Switches single quirks on or off, by id. */
  quirks?: Record<string, boolean>;
  /** Make v3 replace publishers' links with redirects, as its earlier revision did. */
  proxyLinks?: boolean;
  /** Accounts, licences and limits, as in a `--config` file. */
  config?: Config;
  /** What links start with. By default, the origin of each request. */
  publicUrl?: string;
}
