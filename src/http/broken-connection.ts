/** What `fetch` throws when a fault drops the connection. An adapter with a real socket closes it. */
export class DroppedConnection extends TypeError {
  constructor() {
    super("fetch failed: a fault dropped the connection");
  }
}

// Not a subclass, since the first mention of Response makes Node load `fetch`, which is a fifth of the time to start.
const sent = new WeakMap<Response, Uint8Array>();

/** A response whose body fails after `bytes`. An adapter with a real socket writes that much and closes it. */
export function truncatedResponse(bytes: Uint8Array, init: ResponseInit): Response {
  const body = new ReadableStream<Uint8Array>(
    {
      start: (controller) => controller.enqueue(bytes),
      pull: (controller) => controller.error(new TypeError("terminated: a fault cut the body short")),
    },
    { highWaterMark: 0 },
  );
  const response = new Response(body, init);
  sent.set(response, bytes);
  return response;
}

/** What comes before the body fails, if the response is a truncated one. */
export const bytesBeforeCut = (response: Response): Uint8Array | undefined => sent.get(response);
