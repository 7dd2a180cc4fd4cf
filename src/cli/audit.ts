import { type Command, Option } from "commander";
import { apiNames } from "../model/services.js";
import type { AuditFlags } from "./audit-run.js";
import { addBehaviourOptions, type BehaviourFlags, behaviourOptions } from "./behaviour-options.js";
import { commaList, positive } from "./flag-values.js";
import { withReportFiles } from "./report-files.js";

const HANDOVER = `
The command runs once or more for each scenario, and is given:
  FAKEROUTER_URL            {url}         the API's base URL, such as http://127.0.0.1:40123/api/v3
  FAKEROUTER_API_KEY        {key}         the key for its role
  FAKEROUTER_REPOSITORY_ID  {repository}  the repository's account id
  FAKEROUTER_TEMP_DIR       {dir}         an empty folder for its state and downloads`;

export function register(program: Command): void {
  const command = withReportFiles(program.command("audit"))
    .description("run your client through awkward scenarios, and judge it by its requests, exit code and files")
    .usage("[options] -- <command...>")
    .argument("[command...]", "the client, which makes one pass and exits")
    .addOption(new Option("--api <api>", "the API that the client speaks").choices(apiNames).default("v3"))
    .addOption(new Option("--role <role>", "repository unless given").choices(["repository", "publisher"]))
    .option("--scenario <names>", "run only these (repeatable)", commaList)
    .option("--skip <patterns>", "leave out scenarios or findings, such as arrivals,*.no-back-off", commaList)
    .option("--strict", "fail on warnings too")
    .option("--list", "print the scenarios, and run nothing")
    .option("--jobs <number>", "how many scenarios to run side by side", positive, 1)
    .option("--timeout <duration>", "how long each run of the client may take", "60s")
    .option("--max-requests <number>", "how many requests it may make in each", positive, 5000);
  addBehaviourOptions(command)
    .option("--baseline <file>", "known faults, as a JSON file")
    .option("--update-baseline", "write this run's faults to the baseline file")
    .option("--json <file>", "write a report for programs")
    .option("--junit <file>", "write JUnit XML, for CI systems")
    .addHelpText("after", HANDOVER)
    .action(async (words: string[], flags: AuditFlags & BehaviourFlags & { list?: boolean }) => {
      const { audit, scenarioList } = await import("./audit-run.js");
      if (flags.list) process.stdout.write(scenarioList());
      else process.exitCode = await audit(words, flags, await behaviourOptions(flags));
    });
}
