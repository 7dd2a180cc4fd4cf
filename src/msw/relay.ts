import type { FakeRouter } from "../create-router.js";
import { bytesBeforeCut, DroppedConnection, truncatedResponse } from "../http/broken-connection.js";
import type { Mount } from "./mount.js";

async function inward(request: Request, { outer, inner }: Mount): Promise<Request> {
  const { url, method, signal } = request;
  // The base URL says where links lead.
  const headers = [...request.headers].filter(([name]) => !/^(forwarded|x-forwarded-(proto|host|prefix))$/.test(name));
  const body = method === "GET" || method === "HEAD" ? null : await request.arrayBuffer();
  return new Request(inner + url.slice(outer.length), { method, headers, signal, body });
}

/** The same answer, with the router's links turned into the ones that the client can follow. */
async function outward(response: Response, linked: Mount[]): Promise<Response> {
  const relink = (text: string): string =>
    linked.reduce((result, { outer, inner }) => result.replaceAll(inner, () => outer), text);
  const headers = new Headers(response.headers);
  const init = { status: response.status, headers };
  const location = headers.get("location");
  if (location) headers.set("location", relink(location));

  const sent = bytesBeforeCut(response);
  if (!headers.get("content-type")?.startsWith("application/json")) {
    return sent ? truncatedResponse(sent, init) : new Response(response.body, init);
  }
  if (!response.body) {
    // An answer to HEAD does not show how many links there are, and no length is better than a wrong one.
    headers.delete("content-length");
    return new Response(null, init);
  }
  const before = sent ?? (await response.arrayBuffer());
  const after = new TextEncoder().encode(relink(new TextDecoder().decode(before)));
  const missing = Number(headers.get("content-length") ?? before.byteLength) - before.byteLength;
  headers.set("content-length", `${after.length + missing}`);
  return sent ? truncatedResponse(after, init) : new Response(after, init);
}

/** The router's answer to a request under `mount`, whose links may lead to any of `linked`. */
export async function relay(
  router: Pick<FakeRouter, "fetch">,
  request: Request,
  mount: Mount,
  linked: Mount[],
): Promise<Response> {
  try {
    if (mount.inner === mount.outer) return await router.fetch(request);
    return await outward(await router.fetch(await inward(request, mount)), linked);
  } catch (error) {
    // MSW would turn an exception into a 500.
    if (error instanceof DroppedConnection || request.signal.aborted) return Response.error();
    throw error;
  }
}
