import { judge } from "../../src/audit/judge.js";
import { runOf } from "../../src/audit/run.js";
import { scenarioNamed } from "../../src/audit/scenarios/index.js";
import { Stage } from "../../src/audit/stage.js";
import { Traffic } from "../../src/audit/traffic.js";

const ROUTER = "http://router.example";
const ELSEWHERE = "http://files.example";

/**
 * Runs a client against a scenario with no socket and no process. The client's `sleep` moves the audit's clock and
 * does not wait, so verdicts on its pace do not depend on the machine. Throwing is exiting with 1.
 */
export async function audit(name, client, { api = "v3", timeoutMs = 60_000, maxRequests = 5000, ...router } = {}) {
  const stage = new Stage(scenarioNamed(name), router, ELSEWHERE);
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
    async sleep(ms) {
      now = Math.min(now + ms, timeoutMs);
      stopIfDue();
    },
    async fetch(input, init) {
      await world.sleep(1);
      const request = new Request(input, init);
      const response = await (request.url.startsWith(ELSEWHERE) ? traffic.toOtherOrigin : traffic.toRouter)(request);
      const location = request.redirect === "follow" && response.status === 302 && response.headers.get("location");
      return location ? world.fetch(location, { method: request.method, headers: request.headers }) : response;
    },
  };
  const ending = await client(world).then(
    () => ({ exit: 0 }),
    (error) => ({ exit: 1, output: String(error) }),
  );
  const run = runOf(stage, traffic, { ...ending, stopped });
  const results = judge(run);
  const verdicts = results.map(({ id, status }) => (status === "fail" ? id.split(".")[1] : status));
  return { run, results, verdicts };
}
