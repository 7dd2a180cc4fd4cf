import { type Command, Option } from "commander";
import { apiNames } from "../model/services.js";
import { addBehaviourOptions } from "./behaviour-options.js";
import type { ValidateFlags } from "./validate/run.js";

export function register(program: Command): void {
  const command = program
    .command("validate")
    .description("say whether deposits would be accepted, what is read from them, and who would receive them")
    .argument("<files...>", "zips, JATS files, JSON notifications or lists, a JSON with its zip, or folders of these")
    .addOption(new Option("--api <version>", "the API to send them to").choices(apiNames).default("v3"))
    .option("--metadata <file>", "the JSON part for every package or JATS file that has none");
  addBehaviourOptions(command)
    .addOption(
      new Option("--sftp", "say what DeepGreen's SFTP intake would make of each zip or folder").conflicts([
        "api",
        "metadata",
        "strict",
        "verbose",
      ]),
    )
    .option("--strict", "fail a deposit that would lose a recipient, author, affiliation or date")
    .option("--verbose", "list all advice, errors and losses in full")
    .option("--json", "print the results as JSON, with the outgoing notifications")
    .action(async (paths: string[], flags: ValidateFlags & { sftp?: boolean }) =>
      flags.sftp
        ? (await import("./validate-sftp.js")).validateUploads(paths, flags)
        : (await import("./validate/run.js")).run(paths, flags),
    );
}
