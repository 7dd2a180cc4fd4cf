import { findings } from "../../src/audit/findings/index.js";
import { judge } from "../../src/audit/judge.js";
import { Player } from "../../src/audit/play.js";
import { runOf } from "../../src/audit/run.js";
import { timeAllowedIn } from "../../src/audit/scenario.js";
import { chooseScenarios, scenarioNamed } from "../../src/audit/scenarios/index.js";
import { Stage } from "../../src/audit/stage.js";
import { Traffic } from "../../src/audit/traffic.js";
import { quirksOn } from "../../src/differences.js";

const ROUTER = "http://router.example";
const ELSEWHERE = "http://files.example";

/**
 * Runs a client against a scenario with no socket and no process. The client's `sleep` moves the audit's clock and
 * does not wait, so verdicts on its pace do not depend on the machine. Throwing is exiting with 1.
 */
async function perform(scenario, client, { api = "v3", timeoutMs: limit, maxRequests = 5000, ...router }) {
  const timeoutMs = timeAllowedIn(scenario, limit);
  const stage = new Stage(scenario, router, ELSEWHERE);
  await stage.rehearse(api);
  const traffic = new Traffic(stage, maxRequests);
  let now = 0;
  traffic.elapsed = () => now;
  let stopped: string | undefined;
  const stopIfDue = () => {
    stopped ??= traffic.enough.reason ?? (now >= timeoutMs ? "time" : undefined);
    if (stopped) throw new Error("stopped");
  };
  const world = {
    api,
    url: `${ROUTER}/api/${api}`,
    key: stage.account.key,
    repository: "repository",
    files: new Map(),
    async sleep(ms) {
      now = Math.min(now + ms, timeoutMs);
      stopIfDue();
    },
    async fetch(input, init) {
      await world.sleep(1);
      const request = new Request(input, init);
      const response = await (request.url.startsWith(ELSEWHERE) ? traffic.toOtherOrigin : traffic.toRouter)(request);
      const location = request.redirect === "follow" && response.status >= 300 && response.headers.get("location");
      return location ? world.fetch(location, { method: request.method, headers: request.headers }) : response;
    },
  };
  const ending = await client(world).then(
    () => ({ exit: 0 }),
    (error) => ({ exit: 1, output: String(error) }),
  );
  return runOf(stage, traffic, { ...ending, stopped }, world.files);
}

export async function audit(name, client, { timeoutMs = 60_000, ...options } = {}) {
  const player = new Player((scenario) => perform(scenario, client, { timeoutMs, ...options }), timeoutMs);
  const played = await player.play(scenarioNamed(name));
  const results = judge(played, findings);
  const verdicts = results.map(({ id, status }) => id.split(".")[1] ?? status);
  return { played, run: played.runs[0], results, verdicts };
}

/** The scenarios that did not simply pass, with their verdicts. */
export async function exceptions(role, client, options) {
  const found = {};
  for (const { name } of chooseScenarios({ api: options.api, role, quirks: quirksOn(options) })) {
    const { verdicts } = await audit(name, client, options);
    if (verdicts.join() !== "pass") found[name] = verdicts.join();
  }
  return found;
}
