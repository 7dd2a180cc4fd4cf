/** As much of a Request as the router looks at. A socket supplies one for much less than a Request costs to make. */
export interface HttpRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: {
    get(name: string): string | null;
    forEach(visit: (value: string, name: string) => void): void;
  };
  readonly body: ReadableStream<Uint8Array> | null;
}

/** A name or address with an optional port, and nothing that would change the rest of a URL. */
export const HOST = /^(?:[\w.~-]+|\[[\da-f:.]+\])(?::\d*)?$/i;

export const expectsContinue = ({ headers }: HttpRequest): boolean => /100-continue/i.test(headers.get("expect") ?? "");
