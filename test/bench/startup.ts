import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { interleave, type Row, timed } from "./measure.js";
import { bare, fake, type Launcher, prism, withServer } from "./servers.js";

const startTime = (launcher: Launcher) => () => withServer(launcher, ({ startMs }) => startMs);

const KEYS = ["publisher", "other-publisher", "repository"].flatMap((id) => [`--${id}-key`, `${id}-key`]);

const checkTime = (api: string) => () =>
  withServer(fake("--routing", "instant"), ({ origin }) => {
    const args = ["dist/cli.js", "check", `${origin}/api/${api}`, ...KEYS, "--repository-id", "repository", "--write"];
    return timed(() => promisify(execFile)(process.execPath, args));
  });

export async function startup(): Promise<Row[]> {
  const apis = ["v1", "v3", "v4"];
  const { ratio } = await interleave(9, {
    fake: startTime(fake()),
    bare: startTime(bare),
    prism: startTime(prism),
    thousand: startTime(fake("--count", "1000")),
    million: startTime(fake("--count", "1000000")),
    ...Object.fromEntries(apis.map((api) => [api, checkTime(api)])),
  });
  return [
    { measure: "Start to first page, against bare node:http", ...ratio("fake", "bare", "ms"), atMost: 3 },
    { measure: "Start to first page, against Prism", ...ratio("fake", "prism", "ms"), atMost: 0.33 },
    { measure: "Start with a million, against a thousand", ...ratio("million", "thousand", "ms"), atMost: 2 },
    ...apis.map((api) => ({
      measure: `check --write on ${api}, against the start`,
      ...ratio(api, "fake", "ms"),
      atMost: 5,
    })),
  ];
}
