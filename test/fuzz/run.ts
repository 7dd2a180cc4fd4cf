// npm run fuzz -- [--seconds 60] [--seed 1] [--target zip]
import { writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { InputError } from "../../src/model/errors.js";
import { seededRandom } from "./mutate.js";
import { type Target, targets } from "./targets.js";

/** Inputs are under a megabyte, so this much processor time means work that grows faster than the input. */
const SLOW_MS = 2000;

const { values } = parseArgs({
  options: {
    seconds: { type: "string", default: "60" },
    seed: { type: "string", default: "1" },
    target: { type: "string" },
  },
});
const [seconds, seed] = [Number(values.seconds), Number(values.seed)];
const chosen = Object.entries(targets).filter(([name]) => name === (values.target ?? name));
if (chosen.length === 0 || !(seconds > 0) || !Number.isInteger(seed)) {
  console.error(
    `--seconds is a positive number, --seed a whole number, and --target one of ${Object.keys(targets).join(", ")}.`,
  );
  process.exit(2);
}

async function attempt(target: Target, bytes: Uint8Array): Promise<"accepted" | "refused"> {
  const before = process.cpuUsage();
  let outcome: "accepted" | "refused" = "accepted";
  try {
    await target.check(bytes);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    outcome = "refused";
  }
  const spent = process.cpuUsage(before).user / 1000;
  if (spent > SLOW_MS) throw new Error(`Reading ${bytes.length} bytes took ${Math.round(spent)} ms.`);
  return outcome;
}

for (const [name, target] of chosen) {
  const random = seededRandom(seed);
  const counts = { accepted: 0, refused: 0 };
  const deadline = Date.now() + (seconds * 1000) / chosen.length;
  while (Date.now() < deadline) {
    const bytes = target.input(random);
    try {
      counts[await attempt(target, bytes)]++;
    } catch (error) {
      const file = join(tmpdir(), `fakerouter-fuzz-${seed}.${name}`);
      writeFileSync(file, bytes);
      console.error(`${name} failed on the input saved in ${file}:`, error);
      process.exitCode = 1;
      break;
    }
  }
  console.log(`${name}: ${counts.accepted} accepted, ${counts.refused} refused`);
}
