import type { Behaviour } from "../apis/behaviour.js";
import type { ServiceName } from "../model/services.js";
import type { Router } from "../router/router.js";
import type { Faults } from "./faults.js";
import type { Journal } from "./journal.js";
import type { RecentPages } from "./recent-pages.js";

/** One running fake: the router, and what the HTTP layer keeps around it. */
export interface Fake {
  router: Router;
  behaviours: Record<ServiceName, Behaviour>;
  journal: Journal;
  faults: Faults;
  recentPages: RecentPages;
  /** The ids of the quirks that are on. */
  quirks: string[];
  /** As the user wrote it. */
  routing: string;
  publicUrl?: string;
}
