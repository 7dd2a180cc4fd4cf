import type { Behaviour } from "../apis/behaviour.js";
import type { ServiceName } from "../model/services.js";
import type { RouterState } from "../router/state.js";
import type { Faults } from "./faults.js";
import type { Journal } from "./journal.js";

/** One running fake: the router, and what the HTTP layer keeps around it. */
export interface Runtime {
  state: RouterState;
  behaviours: Record<ServiceName, Behaviour>;
  journal: Journal;
  faults: Faults;
  /** The ids of the quirks that are on. */
  quirks: string[];
  /** As the user wrote it. */
  routing: string;
  publicUrl?: string;
}
