import { type Command, Option } from "commander";
import { routerOf } from "../create-router.js";
import { createRuntime } from "../create-runtime.js";
import { InputError } from "../model/errors.js";
import { type ApiName, apiNames } from "../model/services.js";
import type { DataFile } from "../node/data/data-file.js";
import { type ListenOptions, listen } from "../node.js";
import type { RouterOptions } from "../router-options.js";
import { banner } from "./banner.js";
import { addBehaviourOptions, type BehaviourFlags, behaviourOptions } from "./behaviour-options.js";
import { repeated, wholeNumber } from "./flag-values.js";

type RouterFlags = Pick<RouterOptions, "seed" | "count" | "now" | "routing" | "proxyLinks" | "publicUrl">;

interface ServeFlags extends BehaviourFlags, RouterFlags, ListenOptions {
  /** A file's path, where `listen` takes its text. */
  sftpHostKey?: string;
  data?: string;
  load?: string[];
  loadApi?: ApiName;
  loadRepository?: string[];
  scenario?: string;
  quiet?: boolean;
}

async function hostKeyFor({ sftpPort, sftpHostKey: file }: ServeFlags, data?: DataFile): Promise<string | undefined> {
  if (sftpPort === undefined) {
    if (file === undefined) return undefined;
    throw new InputError("--sftp-host-key has no effect without --sftp-port.");
  }
  const { loadSsh, newHostKey, readHostKey } = await import("../sftp/host-key.js");
  if (file !== undefined) return readHostKey(file);
  const ssh = await loadSsh();
  return data?.secret("sftp-host-key", () => newHostKey(ssh));
}

async function serve(flags: ServeFlags): Promise<void> {
  if (flags.scenario !== undefined) {
    const { serveScenario } = await import("../audit/serve-scenario.js");
    return serveScenario(flags.scenario, await behaviourOptions(flags), flags);
  }
  const { port, host, token, sftpPort, seed, count, now, routing, proxyLinks, publicUrl, quiet } = flags;
  const options = { ...(await behaviourOptions(flags)), seed, count, now, routing, proxyLinks, publicUrl };
  const data =
    flags.data === undefined
      ? undefined
      : await (await import("../node/data/data-file.js")).openDataFile(flags.data, options);
  // However the process ends, short of being killed. A start that fails leaves the file as it was.
  if (data) process.on("exit", data.close);
  const runtime = data?.runtime ?? createRuntime(options);
  if (flags.load) {
    const { load } = await import("../node/data/load.js");
    load(runtime.state, flags.load, { api: flags.loadApi, repositories: flags.loadRepository ?? [] });
  } else if (flags.loadApi ?? flags.loadRepository) {
    throw new InputError("--load-api and --load-repository have no effect without --load.");
  }
  const sftpHostKey = await hostKeyFor(flags, data);
  const server = await listen(routerOf(runtime), { port, host, token, sftpPort, sftpHostKey });
  try {
    data?.keep();
  } catch (error) {
    await server.close();
    throw error;
  }
  // A delayed answer could keep the process alive long after its connection has gone.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => server.close().then(() => process.exit(0)));

  console.log(server.sftp ? `${server.url}\nsftp://${server.sftp.host}:${server.sftp.port}` : server.url);
  if (!quiet) console.log(banner(runtime, server));
  else if (server.token && !token) console.error(`The control routes and pages need the token ${server.token}`);
}

export function register(program: Command): void {
  const command = program
    .command("serve")
    .description(`run a fake router with the APIs ${apiNames.join(", ")}`)
    .option("--port <number>", "the port; 0 takes a free one", wholeNumber(65_535), 4010)
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .option("--sftp-port <number>", "also take DeepGreen's deposits by SFTP; 0 takes a free port", wholeNumber(65_535))
    .option("--sftp-host-key <file>", "the SFTP server's private key (default: a new one, which --data keeps)")
    .option("--seed <number>", "decides the seeded notifications (default: 1)", wholeNumber())
    .option("--count <number>", "how many routed notifications each service starts with (default: 250)", wholeNumber())
    .option("--now <time>", "freeze the clock at this ISO 8601 time")
    .option("--routing <when>", "instant, manual, or how long a deposit waits (default: 1s)");
  addBehaviourOptions(command)
    .option("--proxy-links", "make v3 replace publishers' links with redirects")
    .option("--data <file>", "keep the state, and these options, in an SQLite file across restarts")
    .option(
      "--load <path>",
      "put saved notifications, or a folder of them with their zips, into the feeds (repeatable)",
      repeated,
    )
    .addOption(
      new Option("--load-api <api>", "the API that serves them (default: told from each file)").choices(apiNames),
    )
    .option("--load-repository <id>", "whose feed they go into (repeatable; default: every repository)", repeated)
    .option("--public-url <url>", "what links start with, behind a proxy")
    .addOption(new Option("--token <token>", "what the control routes and pages need").env("FAKEROUTER_TOKEN"))
    .addOption(
      new Option("--scenario <name>", "play one of the audit's scenarios").conflicts([
        "count",
        "now",
        "routing",
        "data",
        "load",
        "sftpPort",
        "sftpHostKey",
      ]),
    )
    .option("--quiet", "print only the origin, and that of SFTP")
    .action(serve);
}
