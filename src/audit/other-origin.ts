import { listen, type RunningServer } from "../node.js";

/** A second listener on loopback. It goes by another name, so that it differs from the router in host as well as port. */
export async function startOtherOrigin(handle: (request: Request) => Promise<Response>): Promise<RunningServer> {
  const server = await listen({ fetch: handle });
  return { ...server, url: server.url.replace("127.0.0.1", "localhost") };
}
