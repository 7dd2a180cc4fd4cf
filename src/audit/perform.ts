import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ApiName } from "../model/services.js";
import { listen } from "../node.js";
import type { RouterOptions } from "../router-options.js";
import { runChild } from "./child.js";
import { filesIn } from "./kept-files.js";
import { startOtherOrigin } from "./other-origin.js";
import { type Run, runOf } from "./run.js";
import { type Scenario, timeAllowedIn } from "./scenario.js";
import { Stage } from "./stage.js";
import { Traffic } from "./traffic.js";
import { hasFailed } from "./visit.js";

/** A client that is silent for this long after a failure is taken to be waiting to retry. */
const WAITING_MS = 100;

export interface Performance {
  command: string[];
  api: ApiName;
  router: RouterOptions;
  timeoutMs: number;
  maxRequests: number;
  interrupted: AbortSignal;
}

type Target = Record<"url" | "key" | "repository" | "dir", string>;

function environment({ url, key, repository, dir }: Target): NodeJS.ProcessEnv {
  const { env } = process;
  // A proxy could not reach our listeners.
  const direct = [env.no_proxy ?? env.NO_PROXY, "127.0.0.1", "localhost"].filter(Boolean).join(",");
  return {
    ...env,
    ...(direct.startsWith("*,") ? {} : { no_proxy: direct, NO_PROXY: direct }),
    FAKEROUTER_URL: url,
    FAKEROUTER_API_KEY: key,
    FAKEROUTER_REPOSITORY_ID: repository,
    FAKEROUTER_TEMP_DIR: dir,
  };
}

/** `${url}` is left alone: it belongs to a shell or to JavaScript. */
const fillIn = (word: string, target: Target): string =>
  word.replace(/(?<!\$)\{(url|key|repository|dir)\}/g, (_, name: keyof Target) => target[name]);

/** Runs the user's command once, against a router of its own. */
export async function perform(scenario: Scenario, settings: Performance, onWait?: () => void): Promise<Run> {
  const { command, api, timeoutMs, maxRequests, interrupted } = settings;
  const cleanUps: (() => unknown)[] = [];
  try {
    const other = await startOtherOrigin((request) => traffic.toOtherOrigin(request));
    cleanUps.push(other.close);
    const stage = new Stage(scenario, settings.router, other.url);
    await stage.rehearse(api);
    const traffic: Traffic = new Traffic(stage, maxRequests);
    let silence: NodeJS.Timeout | undefined;
    cleanUps.push(() => clearTimeout(silence));
    const fetch = (request: Request): Promise<Response> =>
      traffic.toRouter(request).finally(() => {
        clearTimeout(silence);
        if (onWait && traffic.visits.some(hasFailed)) silence = setTimeout(onWait, WAITING_MS);
      });
    const server = await listen({ fetch });
    cleanUps.push(server.close);
    const dir = await mkdtemp(join(tmpdir(), "fakerouter-audit-"));
    cleanUps.push(() => rm(dir, { recursive: true, force: true }));
    const late = new AbortController();
    const timer = setTimeout(() => late.abort("time"), timeAllowedIn(scenario, timeoutMs));
    cleanUps.push(() => clearTimeout(timer));

    const repository = stage.runtime.state.accounts.all().find(({ role, enabled }) => role === "repository" && enabled);
    const target = { url: `${server.url}/api/${api}`, key: stage.account.key, repository: repository?.id ?? "", dir };
    const words = command.map((word) => fillIn(word, target));
    const stop = AbortSignal.any([interrupted, late.signal, traffic.enough]);
    const ending = await runChild(words, environment(target), stop);
    interrupted.throwIfAborted();
    return await runOf(stage, traffic, ending, scenario.feed ? filesIn(dir) : []);
  } finally {
    await Promise.allSettled(cleanUps.map((cleanUp) => cleanUp()));
  }
}
