import type { Answer } from "../http/answer.js";
import type { Caller } from "../http/callers.js";
import type { Client } from "../http/client.js";
import { difference } from "../json.js";

/** What every caller gets for a notification and its content, taken at one time because routing may change it. */
export interface Look {
  notification: Partial<Record<Caller, Answer>>;
  content: Partial<Record<Caller, Answer>>;
  /** By the end of the look, even its sender could find no trace of it. */
  gone: boolean;
}

/** The sender's view is read before and after the others. If routing came between, the look is taken again. */
export async function lookAt(api: Client, id: string, isRetake = false): Promise<Look> {
  const fresh = { fresh: true };
  const before = await api.notification(id, "publisher", fresh);
  const look: Look = { notification: { publisher: before }, content: {}, gone: false };
  await Promise.all([
    ...api.callers("anonymous", "repository", "otherPublisher").map(async (as) => {
      look.notification[as] = await api.notification(id, as, fresh);
    }),
    ...api.callers("anonymous", "wrongKey", "repository", "otherPublisher", "publisher").map(async (as) => {
      look.content[as] = await api.content(api.contentUrl(id), as, fresh);
    }),
  ]);
  const after = await api.notification(id, "publisher", fresh);
  const changed = before.status !== after.status || difference(before.json, after.json, api.spec.fields);
  if (changed && !isRetake) return lookAt(api, id, true);
  return { ...look, gone: after.status === 404 && look.content.publisher?.status === 404 };
}
