import { InputError } from "../../model/errors.js";
import type { ApiName } from "../../model/services.js";
import type { Role, Scenario } from "../scenario.js";
import { strikeNamed } from "../strike.js";
import { publisherScenarios } from "./publisher.js";
import { repositoryScenarios } from "./repository.js";
import { struck } from "./struck.js";

export const scenarios: Scenario[] = [...repositoryScenarios, ...publisherScenarios];

export function scenarioNamed(name: string): Scenario {
  const strike = strikeNamed(name);
  const scenario = strike ? struck(strike) : scenarios.find((one) => one.name === name);
  if (scenario) return scenario;
  const names = scenarios.map((one) => one.name).join(", ");
  throw new InputError(`There is no scenario "${name}". Use one of ${names}; or a strike, such as 503-on-page-2-of-3.`);
}

interface Choice {
  api: ApiName;
  quirks: string[];
  role?: Role;
  names?: string[];
}

/** The named scenarios; or, with no names, all that a client in this role can meet on this router. */
export function chooseScenarios({ api, quirks, role, names = [] }: Choice): Scenario[] {
  if (names.length === 0) {
    return scenarios.filter((one) => one.role === (role ?? "repository") && !one.impossible?.(api, quirks));
  }
  const chosen = [...new Set(names)].map(scenarioNamed);
  const wanted = role ?? chosen[0]?.role;
  for (const { name, role: needed, impossible } of chosen) {
    if (needed !== wanted) throw new InputError(`The scenario ${name} is for a ${needed}, not a ${wanted}.`);
    const why = impossible?.(api, quirks);
    if (why) throw new InputError(`The scenario ${name} cannot happen here: ${why}.`);
  }
  return chosen;
}
