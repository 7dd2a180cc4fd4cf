import { type Command, Option } from "commander";
import { apiNames } from "../model/services.js";
import type { CheckFlags } from "./check-run.js";
import { commaList, repeated } from "./flag-values.js";
import { withReportFiles } from "./report-files.js";

export function register(program: Command): void {
  withReportFiles(program.command("check"))
    // The value of a misspelt flag may be a secret.
    .configureOutput({ outputError: (message, write) => write(message.replace(/(unknown option '[^=]*)=.*'/s, "$1'")) })
    .description("check a router against its API's documents; it only reads and validates unless told otherwise")
    .argument("[base-url]", "such as https://router.example/api/v3")
    .addOption(new Option("--api <api>", "by default, read from the URL").choices(apiNames))
    .optionsGroup("Accounts (a rule is skipped without the ones it needs):")
    .addOption(new Option("--publisher-key <key>", "a publisher's key").env("FAKEROUTER_PUBLISHER_KEY"))
    .addOption(new Option("--other-publisher-key <key>", "a second one's").env("FAKEROUTER_OTHER_PUBLISHER_KEY"))
    .addOption(new Option("--repository-key <key>", "a repository's key").env("FAKEROUTER_REPOSITORY_KEY"))
    .addOption(new Option("--repository-id <id>", "that repository's account id").env("FAKEROUTER_REPOSITORY_ID"))
    .optionsGroup("Getting there:")
    .option("--header <header>", "'Name: value' for a gateway, as secret as a key (repeatable)", repeated)
    .addOption(
      new Option("--proxy <url>", "by default, HTTPS_PROXY, HTTP_PROXY and NO_PROXY apply").env("FAKEROUTER_PROXY"),
    )
    .option("--allow-origin <origin>", "let links and redirects go there, without secrets (repeatable)", repeated)
    .optionsGroup("Leaving a trace:")
    .option("--read-only", "send only GET and HEAD")
    .option("--download", "download packages, which the router logs as deliveries")
    .option("--write", "make a few test deposits, which reach real repositories; implies --download")
    .option("--write-as-other", "with --write, also make one deposit with --other-publisher-key")
    .option("--affiliation <text>", "an affiliation that routes a deposit to the repository")
    .option("--other-affiliation <text>", "one that routes a deposit only to other repositories")
    .option("--other-repository-id <id>", "the account id of one of those, to see that it gets its share")
    .option("--issn <issn>", "the ISSN of a journal that the repository may receive")
    .option("--wait <duration>", "a deadline for routing; without one, it waits 30s and only warns")
    .optionsGroup("Limits:")
    .option("--timeout <duration>", "how long a request may take", "30s")
    .option("--max-response <megabytes>", "how much of a response to read", "64")
    .option("--rate <number>", "the most requests a second")
    .optionsGroup("Rules:")
    .option("--list", "print the rules, and run nothing")
    .option("--only <patterns>", "run only these, such as paging,*.fits-spec", commaList)
    .option("--skip <patterns>", "leave these out", commaList)
    .option("--require <patterns>", "fail if any of these is skipped", commaList)
    .option("--strict", "fail on warnings too")
    .option("--baseline <file>", "known faults: a JSON file, deepgreen or pubrouter")
    .option("--update-baseline", "write this run's faults to the baseline file")
    .optionsGroup("Reports:")
    .option("--verbose", "list every rule on standard output")
    .option("--json <file>", "for programs")
    .option("--junit <file>", "JUnit XML, for CI systems")
    .option("--markdown <file>", "for a job summary")
    .option("--html <file>", "one page, with every exchange")
    .action(async (baseUrl: string | undefined, flags: CheckFlags) => {
      const { check } = await import("./check-run.js");
      process.exitCode = await check(baseUrl, flags);
    });
}
