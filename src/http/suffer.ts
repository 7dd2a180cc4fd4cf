import { answer } from "../apis/answer.js";
import type { Call } from "../apis/behaviour.js";
import { errorPage, errorReply, type Reply, withHeaders } from "../apis/reply.js";
import { parseDuration } from "../model/time.js";
import type { Strike } from "./faults.js";
import { after } from "./real-time.js";
import { nextHop } from "./redirect-chain.js";

const ON_PURPOSE = "fakerouter failed this request on purpose, because a fault was set.";

/** Ends in real time, or sooner if a test with fake timers advances them that far. */
function wait(milliseconds: number): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      cancel();
      resolve();
    };
    const timer = setTimeout(end, milliseconds);
    const cancel = after(milliseconds, end);
  });
}

/** Loses the second half, and with it the directory, but keeps the length and the signature. */
function corrupt(reply: Reply): Reply {
  const { body, headers } = reply;
  if (typeof body !== "object" || headers?.["content-type"] !== "application/zip") return reply;
  return { ...reply, body: new Uint8Array(body).fill(0, body.length >> 1) };
}

async function effectOf(fault: Strike, call: Call, url: URL): Promise<Reply> {
  const { id, status, html, body, redirect } = fault;
  if (fault.drop) return { status: 0 };
  if (redirect) return nextHop({ id, status, redirect }, call, url);
  if (html) return errorPage(status ?? 502, ON_PURPOSE);
  if (typeof body === "object") return { status: status ?? 200, json: body as Reply["json"] };
  if (body !== undefined)
    return { status: status ?? 200, body, headers: { "content-type": "text/plain; charset=utf-8" } };
  if (status) return errorReply(status, ON_PURPOSE);
  const reply = await answer(call);
  return fault.corruptZip ? corrupt(reply) : { ...reply, truncated: fault.truncate };
}

/** The reply to a call that a fault has struck. Its status is 0 if the connection is to be dropped. */
export async function suffer(fault: Strike, call: Call, url: URL): Promise<Reply> {
  const { delay, retryAfter, headers = {} } = fault;
  if (delay) await wait(parseDuration(delay, "delay"));
  const added = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]);
  if (retryAfter !== undefined) added.push(["retry-after", `${retryAfter}`]);
  return withHeaders(await effectOf(fault, call, url), Object.fromEntries(added));
}
