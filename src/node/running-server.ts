export interface ListenOptions {
  /** A free one, unless given. */
  port?: number;
  /** Default 127.0.0.1. */
  host?: string;
  /** What the control routes and pages then need. One is made if `host` is not loopback. */
  token?: string;
  /** Also serves SFTP, on this port; 0 takes a free one. It needs the optional package `ssh2`. */
  sftpPort?: number;
  /** The text of a private key without a passphrase. A new one, unless given. */
  sftpHostKey?: string;
}

export interface RunningServer extends AsyncDisposable {
  /** The origin, such as `http://127.0.0.1:4010`. */
  url: string;
  token?: string;
  /** Present if `sftpPort` was given. The fingerprint is the host key's, as `SHA256:...`. */
  sftp?: { host: string; port: number; fingerprint: string };
  /** Lets answers that are under way finish for a moment, then closes every connection. */
  close(): Promise<void>;
}
