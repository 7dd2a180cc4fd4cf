import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = `${ROOT}dist/cli.js`;

function collect(child) {
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  return output;
}

/** Runs a program to its end, from the project's root. */
export async function run(program, args, options = {}) {
  const child = spawn(program, args, { cwd: ROOT, stdio: ["ignore", "pipe", "pipe"], ...options });
  const output = collect(child);
  const [code] = await once(child, "close");
  return { code, ...output };
}

export const fakerouter = (...args) => run(process.execPath, [CLI, ...args]);

/** Starts the built `serve` on a free port, until the test ends. */
export async function serve(...args) {
  const child = spawn(process.execPath, [CLI, "serve", "--port", "0", ...args], { cwd: ROOT });
  const output = collect(child);
  const closed = once(child, "close");
  onTestFinished(async () => {
    child.kill();
    await closed;
  });
  const failed = closed.then(() => Promise.reject(new Error(`serve ended: ${output.stderr}`)));
  await Promise.race([once(child.stdout, "data"), failed]);
  return { child, output, closed, origin: output.stdout.split("\n")[0] };
}
