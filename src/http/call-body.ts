import type { Body } from "../apis/body.js";
import type { ApiName } from "../model/services.js";
import type { RouterState } from "../router/state.js";
import type { LoggedBody } from "./journal-entry.js";
import { expectsContinue, type HttpRequest } from "./request.js";
import { Upload } from "./upload.js";

/** How much is read, for the journal alone, of a body that is answered without it. */
const GLANCE = { bytes: 8 * 2 ** 20, milliseconds: 250 };

/** The body of a request to an API. It counts against the router's memory until it is closed. */
export class CallBody {
  private readonly upload: Upload;
  private reading?: Promise<Body>;

  constructor(
    private readonly request: HttpRequest,
    private readonly state: RouterState,
  ) {
    this.upload = new Upload(request, state.limits, state);
  }

  read(api: ApiName): Promise<Body> {
    const { request, upload, state } = this;
    this.reading ??= import("./read-body.js").then(({ readBody }) => readBody(request, upload, api, state.limits));
    return this.reading;
  }

  /** What the journal keeps of it. */
  async log(): Promise<LoggedBody | undefined> {
    const { request, upload, reading } = this;
    const { logBody } = await import("./log-body.js");
    if (!reading && !expectsContinue(request)) await upload.readStart(GLANCE.bytes, GLANCE.milliseconds);
    const body = await reading?.catch(() => undefined);
    return logBody(upload, request.headers.get("content-type") ?? "", body?.parts);
  }

  close(): void {
    this.upload.release();
  }
}
