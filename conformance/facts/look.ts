import type { Answer } from "../http/answer.js";
import type { Caller } from "../http/callers.js";
import type { Client } from "../http/client.js";

/** What every caller gets for a notification and its content, taken at one time because routing may change it. */
export interface Look {
  notification: Partial<Record<Caller, Answer>>;
  content: Partial<Record<Caller, Answer>>;
  /** By the end of the look, even its sender could find no trace of it. */
  gone: boolean;
}

export async function lookAt(api: Client, id: string): Promise<Look> {
  const fresh = { fresh: true };
  const look: Look = { notification: {}, content: {}, gone: false };
  for (const as of api.callers("publisher", "anonymous", "repository", "otherPublisher")) {
    look.notification[as] = await api.notification(id, as, fresh);
  }
  for (const as of api.callers("anonymous", "wrongKey", "repository", "otherPublisher", "publisher")) {
    look.content[as] = await api.content(api.contentUrl(id), as, fresh);
  }
  look.gone = look.content.publisher?.status === 404 && (await api.notification(id, "publisher", fresh)).status === 404;
  return look;
}
