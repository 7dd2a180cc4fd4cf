import { type ApiName, apiNames } from "../model/services.js";
import { type ListenOptions, listen } from "../node.js";
import type { RouterOptions } from "../router-options.js";
import { startOtherOrigin } from "./other-origin.js";
import { scenarioNamed } from "./scenarios/index.js";
import { struck } from "./scenarios/struck.js";
import { Stage } from "./stage.js";
import { aim } from "./strike.js";

interface Flags extends ListenOptions, Pick<RouterOptions, "seed" | "proxyLinks" | "publicUrl"> {
  quiet?: boolean;
}

function banner({ scenario, account, runtime }: Stage, origin: string): string {
  const apis = apiNames.filter((api) => !scenario.impossible?.(api, runtime.quirks));
  return [
    "",
    `Scenario ${scenario.name}: ${scenario.says}`,
    ...(scenario.feed ? ["The feed is made to fit the first request for it."] : []),
    "",
    ...apis.map((api) => `  Base URL  ${origin}/api/${api}`),
    `  Account   ${account.id}`,
    `  Key       ${account.key}`,
    "",
    "GET /_fake/requests shows what came. POST /_fake/reset starts the scenario again.",
  ].join("\n");
}

/** Runs `serve --scenario`: the router that the audit would use, with nothing judged. */
export async function serveScenario(name: string, behaviour: RouterOptions, flags: Flags): Promise<void> {
  const { port, host, token, seed, proxyLinks, publicUrl, quiet } = flags;
  const named = scenarioNamed(name);
  const scenario = named.strikes?.[0] ? struck(aim(named.strikes[0])) : named;
  let stage: Stage;
  const other = await startOtherOrigin((request) => stage.fetchElsewhere(request));
  try {
    stage = new Stage(scenario, { ...behaviour, seed, proxyLinks, publicUrl }, other.url);
    await stage.rehearse(apiNames.at(-1) as ApiName);
    const server = await listen(
      { fetch: (request) => stage.fetch(request as Request), publicUrl },
      { port, host, token },
    );
    for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => server.close().then(() => process.exit(0)));
    console.log(server.url);
    if (!quiet) console.log(banner(stage, server.url));
    if (server.token && !token) console.error(`The control routes and pages need the token ${server.token}`);
  } catch (error) {
    await other.close();
    throw error;
  }
}
