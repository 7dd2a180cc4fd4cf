import type { FakeRouter } from "./create-router.js";
import { insideOf } from "./http/inside.js";
import type { Runtime } from "./http/runtime.js";
import { InputError } from "./model/errors.js";
import type { ListenOptions, RunningServer } from "./node/running-server.js";
import { serveHttp } from "./node/server.js";

export type { ListenOptions, RunningServer };

async function openSftp(
  runtime: Runtime | undefined,
  { host = "127.0.0.1", sftpPort: port, sftpHostKey: hostKey }: ListenOptions,
) {
  if (port === undefined) return undefined;
  if (!runtime) throw new InputError("SFTP needs a router that createRouter made.");
  const { serveSftp } = await import("./sftp/server.js");
  return serveSftp(runtime, { host, port, hostKey });
}

/**
 * Serves a router over HTTP, on a free port unless one is given. Until it is closed, it also pushes to the
 * repositories that have `sword` in the configuration.
 *
 * @example
 * const server = await listen(createRouter());
 * await fetch(`${server.url}/api/v3/routed?since=2020-01-01`);
 * await server.close();
 */
export async function listen(
  router: Pick<FakeRouter, "fetch" | "publicUrl">,
  options: ListenOptions = {},
): Promise<RunningServer> {
  const runtime = insideOf(router)?.runtime;
  const sword = runtime?.state.accounts.all().some(({ sword }) => sword)
    ? await import("./sword/keep-pushing.js")
    : undefined;
  const sftp = await openSftp(runtime, options);
  const http = await serveHttp(router, options).catch(async (error) => {
    await sftp?.close();
    throw error;
  });
  const pusher = runtime && sword?.keepPushing(runtime, runtime.publicUrl ?? http.url);
  async function close(): Promise<void> {
    await Promise.all([http.close(), sftp?.close(), pusher?.close()]);
  }
  const door = sftp && { sftp: { host: sftp.host, port: sftp.port, fingerprint: sftp.fingerprint } };
  return { ...http, ...door, close, [Symbol.asyncDispose]: close };
}
