#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { version } from "../generated/version.js";
import { InputError } from "../model/errors.js";
import * as audit from "./audit.js";
import * as check from "./check.js";
import { plain } from "./plain.js";
import * as quirks from "./quirks.js";
import * as serve from "./serve.js";
import * as validate from "./validate.js";

/** The thing could not be examined or started. A command that finds faults sets 1 itself. */
const CANNOT_RUN = 2;

const program = new Command("fakerouter")
  .description("A fake of the Jisc Publications Router and DeepGreen APIs, and a conformance suite for real ones.")
  .version(version)
  .showHelpAfterError("(--help lists the options)")
  .exitOverride();
for (const command of [serve, check, validate, audit, quirks]) command.register(program);

// A reader such as `head` may leave before we have finished.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

program.parseAsync().catch((error: unknown) => {
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : CANNOT_RUN;
  if (error instanceof InputError)
    for (const { message } of error.findings) console.error(`fakerouter: ${plain(message)}`);
  else if (!(error instanceof CommanderError)) console.error(error);
});
