import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ROOT, run } from "../support/command.js";

// `npm run` passes on this repository's settings and commands, which a user's shell would not have.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle)|VITEST|NODE_PATH)/.test(name)),
  ),
  PATH: process.env.PATH.split(":")
    .filter((folder) => !folder.endsWith("node_modules/.bin"))
    .join(":"),
};

/** Runs a program that must succeed, and gives its output. */
export async function succeed(cwd, program, ...args) {
  const { code, stdout, stderr } = await run(program, args, { cwd, env });
  expect(code, `${program} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** Makes a user's project in a new folder, with these packages and one of the programs in consumer/. */
export async function createProject(folder, program, installArguments) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  copyFileSync(join(ROOT, "test/package/consumer", program), join(folder, program));
  await succeed(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...installArguments);
}

export const resolutions = {
  NodeNext: ["--module", "NodeNext"],
  bundler: ["--module", "ESNext", "--moduleResolution", "bundler"],
};

/** Compiles a program and every declaration that it reaches. Faults inside other people's packages are left out. */
export async function typeErrors(folder, program, resolution) {
  const options = [
    "--strict",
    "--skipLibCheck",
    "false",
    "--skipDefaultLibCheck",
    "--target",
    "ES2022",
    "--noEmit",
    "--pretty",
    "false",
  ];
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const { stdout, stderr } = await run(process.execPath, [tsc, ...options, ...resolutions[resolution], program], {
    cwd: folder,
  });
  return `${stdout}${stderr}`
    .split(/\n(?! )/)
    .filter((error) => error && !/^node_modules\/(?!fakerouter\/)/.test(error));
}
