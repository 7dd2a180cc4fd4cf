import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../model/errors.js";
import type { Ending } from "./run.js";

const GRACE_MS = 1000;
const KEPT_CHARACTERS = 1500;
const KEPT_LINES = 6;

const START_ADVICE: Record<string, string> = {
  ENOENT: "there is no such program. Give the program and its arguments as separate words, or use sh -c",
  EACCES: "it is not executable. Put its interpreter first, or use chmod +x",
};

/** Signals the child's own process group, and so whatever it has started. Windows has no groups. */
function signalGroup(child: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (process.platform === "win32") child.kill(signal);
    else if (child.pid) process.kill(-child.pid, signal);
  } catch {
    // The group has ended already.
  }
}

async function start([program = "", ...args]: string[], env: NodeJS.ProcessEnv): Promise<ChildProcess> {
  try {
    const detached = process.platform !== "win32";
    const child = spawn(program, args, { env, detached, stdio: ["ignore", "pipe", "pipe"] });
    await once(child, "spawn");
    return child;
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot start "${program}": ${START_ADVICE[code] ?? message}.`);
  }
}

/** Runs a command, without a shell, until it ends or `stop` aborts. Nothing in its process group outlives it. */
export async function runChild(command: string[], env: NodeJS.ProcessEnv, stop: AbortSignal): Promise<Ending> {
  const child = await start(command, env);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding("utf8").on("data", (text: string) => {
      output = (output + text).slice(-KEPT_CHARACTERS);
    });
  }
  const closed = once(child, "close");
  const kill = (): void => signalGroup(child, "SIGKILL");
  let killer: NodeJS.Timeout | undefined;
  const terminate = (): void => {
    signalGroup(child, "SIGTERM");
    killer = setTimeout(kill, GRACE_MS);
  };
  if (stop.aborted) terminate();
  stop.addEventListener("abort", terminate);
  process.on("exit", kill);

  const [code, signal] = await once(child, "exit");
  const stopped = stop.aborted ? stop.reason : undefined;
  stop.removeEventListener("abort", terminate);
  process.off("exit", kill);
  clearTimeout(killer);
  kill();
  // A process that has left the group could hold the pipes open for ever.
  await Promise.race([closed, sleep(GRACE_MS, undefined, { ref: false })]);
  child.stdout?.destroy();
  child.stderr?.destroy();
  return { exit: code ?? signal, stopped, output: output.trimEnd().split(/\r?\n/).slice(-KEPT_LINES).join("\n") };
}
