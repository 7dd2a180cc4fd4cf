import { readdir, readFile, stat } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import type { Upload } from "../http/control/control.js";
import type { Runtime } from "../http/runtime.js";
import type { Account } from "../model/config.js";
import { LimitError } from "../model/limits.js";
import { listUploads } from "./uploads.js";
import { type Visit, Xfer } from "./xfer.js";

/** Says what would become of a local file or folder, by putting it into the `/xfer` of a router that can be thrown away. */
export async function rehearseUpload(scratch: Runtime, publisher: Account, path: string): Promise<Upload[]> {
  const xfer = new Xfer(scratch, publisher);
  async function put(visit: Visit, local: string, remote: string): Promise<void> {
    const { size } = await stat(local);
    const file = xfer.open(visit, remote, false);
    try {
      file.resize(size);
      file.write(0, await readFile(local));
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
    await xfer.close(visit, file).catch((error) => {
      // The upload's record has it.
      if (!(error instanceof LimitError)) throw error;
    });
  }
  /** Like `sftp`, it passes over links in a folder. */
  async function putFolder(visit: Visit, local: string, remote: string): Promise<void> {
    xfer.makeFolder(visit, remote);
    for (const entry of await readdir(local, { withFileTypes: true })) {
      const send = entry.isDirectory() ? putFolder : entry.isFile() ? put : undefined;
      await send?.(visit, join(local, entry.name), `${remote}/${entry.name}`);
    }
  }
  const visit = xfer.enter();
  await ((await stat(path)).isDirectory() ? putFolder : put)(visit, path, basename(resolve(path)) || "root");
  await xfer.leave(visit);
  return listUploads(scratch.state);
}
