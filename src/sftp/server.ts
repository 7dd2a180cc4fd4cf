import { createServer, type Socket } from "node:net";
import type { Connection, ServerConfig, SFTPWrapper } from "ssh2";
import { after } from "../http/real-time.js";
import type { Runtime } from "../http/runtime.js";
import type { Account } from "../model/config.js";
import { bind } from "../node/bind.js";
import { fingerprintOf, loadSsh, newHostKey } from "./host-key.js";
import { serveSession } from "./session.js";
import { doorkeeper } from "./sign-in.js";
import { Xfer } from "./xfer.js";

export interface SftpSettings {
  port: number;
  host: string;
  /** A new one, unless given. */
  hostKey?: string;
}

export interface SftpServer {
  /** As a client would write it. */
  host: string;
  port: number;
  fingerprint: string;
  /** Ends every session, as if its client had. */
  close(): Promise<void>;
}

/** Long enough to type a password. */
const SIGN_IN_MS = 120_000;
const MOST_SESSIONS = 10;

/** `scp` fails without an exit status, for which ssh2 has no public method on this kind of channel. */
function endChannel(sftp: SFTPWrapper): void {
  const { _protocol, outgoing } = sftp as unknown as {
    _protocol?: { exitStatus?(channel: number, status: number): void };
    outgoing: { id: number; state: string };
  };
  if (outgoing.state === "open") _protocol?.exitStatus?.(outgoing.id, 0);
  sftp.end();
}

/** Serves SFTP and nothing else: ssh2 refuses a shell, a command or a forwarding for which nobody listens. */
export async function serveSftp(runtime: Runtime, settings: SftpSettings): Promise<SftpServer> {
  const { accounts, limits } = runtime.state;
  const ssh = await loadSsh();
  const hostKey = settings.hostKey ?? newHostKey(ssh);
  const fingerprint = fingerprintOf(hostKey, ssh);
  const admit = doorkeeper(accounts.all(), ssh);
  const folders = new Map(accounts.all().map((account) => [account.id, new Xfer(runtime, account)]));
  const sockets = new Set<Socket>();
  const sessions = new Set<Promise<void>>();

  function welcome(client: Connection, socket: Socket, signedIn: () => void): void {
    let publisher: Account | undefined;
    let open = 0;
    client.on("error", () => socket.destroy()).on("ready", signedIn);
    client.on("authentication", (context) => {
      publisher = admit(context);
      if (publisher) context.accept();
      else context.reject(["publickey", "password"]);
    });
    client.on("session", (accept, reject) => {
      const xfer = folders.get(publisher?.id ?? "");
      if (!xfer || open >= MOST_SESSIONS) return reject();
      open++;
      const channel = accept().on("close", () => open--);
      channel.on("sftp", (start) => {
        const sftp = start();
        // The channel closes last, so that a client that has exited finds its deposits.
        const session = serveSession(sftp, xfer, limits, () => socket.destroy())
          .then(() => (socket.writable ? endChannel(sftp) : undefined))
          .catch((error) => {
            console.error(error);
            socket.destroy();
          })
          .finally(() => sessions.delete(session));
        sessions.add(session);
      });
    });
  }

  // Zips do not shrink, and ssh2's compressor throws if an answer is written after its client has gone.
  const options: ServerConfig = { hostKeys: [hostKey], algorithms: { compress: ["none"] } };
  // ssh2 does not say which socket a client is on, so each socket has a server of its own.
  const server = createServer({ noDelay: true }, (socket) => {
    const cancel = after(SIGN_IN_MS, () => socket.destroy());
    sockets.add(socket);
    socket.on("close", () => {
      cancel();
      sockets.delete(socket);
    });
    new ssh.Server(options, (client) => welcome(client, socket, cancel)).injectSocket(socket);
  });
  // The sessions of an earlier run ended with it.
  for (const xfer of folders.values()) await xfer.inTurn(() => xfer.takeWhatIsReady());
  const address = await bind(server, settings);

  async function close(): Promise<void> {
    const closed = new Promise((resolve) => server.close(resolve));
    for (const socket of sockets) socket.destroy();
    await closed;
    await Promise.all(sessions);
  }
  return { ...address, fingerprint, close };
}
