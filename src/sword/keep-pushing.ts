import { after } from "../http/real-time.js";
import type { Runtime } from "../http/runtime.js";
import { StorageError } from "../model/errors.js";
import { sendersOf } from "./sender.js";

/** The router has no timers, so what has fallen due is found by looking. */
const LOOK_MS = 200;
const GRACE_MS = 1000;

/** Pushes until it is closed. A request that is then under way has a moment to finish. */
export function keepPushing(runtime: Runtime, origin: string): { close(): Promise<void> } {
  let isEnding = false;
  const loops = sendersOf(runtime).map((sender) => {
    const cut = new AbortController();
    const loop = { cut, pass: Promise.resolve(), cancel: (): void => {} };
    async function look(): Promise<void> {
      await sender.pass({ origin, isEnding: () => isEnding, cut: cut.signal }).catch((error) => {
        if (!(error instanceof StorageError)) console.error(error);
      });
      if (!isEnding) wait();
    }
    function wait(): void {
      loop.cancel = after(LOOK_MS, () => {
        loop.pass = look();
      });
    }
    wait();
    return loop;
  });
  return {
    async close() {
      isEnding = true;
      for (const { cancel } of loops) cancel();
      const cancelCut = after(GRACE_MS, () => {
        for (const { cut } of loops) cut.abort();
      });
      await Promise.all(loops.map(({ pass }) => pass));
      cancelCut();
    },
  };
}
