/** What `fetch` throws when a fault drops the connection. An adapter with a real socket closes it. */
export class DroppedConnection extends TypeError {
  constructor() {
    super("fetch failed: a fault dropped the connection");
  }
}

/** A response whose body fails after `sent`. An adapter with a real socket writes that much and closes it. */
export class TruncatedResponse extends Response {
  constructor(
    readonly sent: Uint8Array,
    init: ResponseInit,
  ) {
    const body = new ReadableStream<Uint8Array>(
      {
        start: (controller) => controller.enqueue(sent),
        pull: (controller) => controller.error(new TypeError("terminated: a fault cut the body short")),
      },
      { highWaterMark: 0 },
    );
    super(body, init);
  }
}
