import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from "node:http";
import { afterWaiting } from "../http/real-time.js";
import { expectsContinue, HOST, type HttpRequest } from "../http/request.js";
import type { Limits } from "../model/limits.js";
import { SECOND } from "../model/time.js";

const LEAST_DISCARDED = 1024 * 2 ** 20;

/** What a request is for, read as `fetch` would read it; nothing if its target or its Host cannot be part of a URL. */
export function urlOf({ url: target = "", headers, socket }: IncomingMessage): URL | undefined {
  const host = headers.host ?? `localhost:${socket.localPort}`;
  const isPath = target.startsWith("/");
  if (isPath ? !HOST.test(host) : !/^https?:\/\/[^/?#\\@]+([/?]|$)/i.test(target)) return undefined;
  try {
    return new URL(isPath ? `http://${host}${target}` : target);
  } catch {
    return undefined;
  }
}

class SocketHeaders {
  constructor(private readonly fields: IncomingHttpHeaders) {}

  get(name: string): string | null {
    return this.fields[name]?.toString() ?? null;
  }

  forEach(visit: (value: string, name: string) => void): void {
    for (const name in this.fields) visit(`${this.fields[name]}`, name);
  }
}

/** A request on a socket. Its body is neither read nor invited with `100 Continue` until someone wants it. */
export class SocketRequest implements HttpRequest {
  readonly method: string;
  readonly headers: HttpRequest["headers"];
  private stream?: ReadableStream<Uint8Array>;
  private chunks?: AsyncIterator<Uint8Array>;

  constructor(
    private readonly incoming: IncomingMessage,
    readonly outgoing: ServerResponse,
    readonly url: string,
  ) {
    this.method = incoming.method ?? "GET";
    this.headers = new SocketHeaders(incoming.headers);
  }

  get body(): ReadableStream<Uint8Array> | null {
    if (this.method === "GET" || this.method === "HEAD") return null;
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      if (this.awaitsInvitation && !this.outgoing.headersSent) this.outgoing.writeContinue();
      const { done, value } = await this.nextChunk();
      if (done) controller.close();
      else controller.enqueue(value);
    };
    this.stream ??= new ReadableStream({ pull }, { highWaterMark: 0 });
    return this.stream;
  }

  get hasUnreadBody(): boolean {
    const { headers, readableEnded } = this.incoming;
    return (Number(headers["content-length"] ?? 0) > 0 || "transfer-encoding" in headers) && !readableEnded;
  }

  /**
   * Reads the rest of the body and throws it away, and says whether its end came within bounds. Many clients read
   * nothing until they have sent everything, and would otherwise meet a broken pipe instead of the answer.
   */
  discardRest(limits: Limits): Promise<boolean> {
    return new Promise((resolve) => {
      const giveUp = (): void => resolve(false);
      const wait = (): (() => void) => afterWaiting(limits.upload_idle_seconds * SECOND, giveUp);
      // A client that asked first has been refused, and sends nothing unless it has begun already.
      let cancel = this.awaitsInvitation ? afterWaiting(SECOND, giveUp) : wait();
      const discard = async (): Promise<boolean> => {
        for (let room = Math.max(LEAST_DISCARDED, 2 * limits.package_bytes); room >= 0; cancel = wait()) {
          const { done, value } = await this.nextChunk();
          cancel();
          if (done) return true;
          room -= value.length;
        }
        return false;
      };
      discard()
        .then(resolve, giveUp)
        .finally(() => cancel());
    });
  }

  private get awaitsInvitation(): boolean {
    return !this.chunks && this.incoming.httpVersion !== "1.0" && expectsContinue(this);
  }

  private nextChunk(): Promise<IteratorResult<Uint8Array>> {
    this.chunks ??= this.incoming[Symbol.asyncIterator]();
    return this.chunks.next();
  }
}
