import { interleave, type Row } from "./measure.js";
import { bare, fake, type Launcher, preparePeers, prism, withServer } from "./servers.js";

const startTime = (launcher: Launcher) => () => withServer(launcher, ({ startMs }) => startMs);

export async function startup(): Promise<Row[]> {
  const { ratio } = await interleave(21, { fake: startTime(fake()), bare: startTime(bare) });
  return [{ measure: "Start to first page, against bare node:http", ...ratio("fake", "bare", "ms") }];
}

export async function otherStarts(): Promise<Row[]> {
  preparePeers();
  const { ratio } = await interleave(9, {
    fake: startTime(fake()),
    prism: startTime(prism),
    thousand: startTime(fake("--count", "1000")),
    million: startTime(fake("--count", "1000000")),
  });
  return [
    { measure: "Start to first page, against Prism", ...ratio("fake", "prism", "ms") },
    { measure: "Start with a million, against a thousand", ...ratio("million", "thousand", "ms") },
  ];
}
