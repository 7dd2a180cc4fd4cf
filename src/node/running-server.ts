export interface ListenOptions {
  /** A free one, unless given. */
  port?: number;
  /** Default 127.0.0.1. */
  host?: string;
  /** What the control routes and pages then need. One is made if `host` is not loopback. */
  token?: string;
}

export interface RunningServer extends AsyncDisposable {
  /** The origin, such as `http://127.0.0.1:4010`. */
  url: string;
  token?: string;
  /** Lets answers that are under way finish for a moment, then closes every connection. */
  close(): Promise<void>;
}
