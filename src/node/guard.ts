import { errorReply, type Reply } from "../apis/reply.js";

export interface GuardSettings {
  /** The names under which this server may be addressed without a token. */
  hosts: string[];
  token?: string;
}

export function isLoopback(host: string): boolean {
  return /^(localhost|.+\.localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

function isToken(candidate: string | null | undefined, token: string): boolean {
  const [a, b] = [Buffer.from(candidate ?? ""), Buffer.from(token)];
  // Not imported, since most servers have no token and it is slow to load.
  return a.length === b.length && process.getBuiltinModule("node:crypto").timingSafeEqual(a, b);
}

/** The answer to a request for a control route or page that may not be served as it is; otherwise nothing. */
export function guard(request: Request, { hosts, token }: GuardSettings): Reply | undefined {
  const url = new URL(request.url);
  if (!token) {
    // Another site can point its own name at 127.0.0.1, and would then count as the same origin.
    if (isLoopback(url.hostname) || hosts.includes(url.hostname)) return undefined;
    return errorReply(
      403,
      `The Host "${url.hostname}" is not this server's. Use 127.0.0.1, name it in --public-url, or give the server a token.`,
    );
  }
  // Cookies are shared between a host's ports.
  const cookie = `fakerouter-${url.port}`;
  const offered = [
    request.headers.get("authorization")?.replace(/^Bearer /i, ""),
    request.headers
      .get("cookie")
      ?.split(/;\s*/)
      .find((pair) => pair.startsWith(`${cookie}=`))
      ?.slice(cookie.length + 1),
  ];
  const inQuery = isToken(url.searchParams.get("token"), token);
  if (inQuery && url.pathname === "/") {
    return {
      status: 303,
      headers: { location: "./", "set-cookie": `${cookie}=${token}; Path=/; HttpOnly; SameSite=Lax` },
    };
  }
  if (inQuery || offered.some((candidate) => isToken(candidate, token))) return undefined;
  const refusal = errorReply(
    401,
    'This needs the server\'s token. Send "Authorization: Bearer TOKEN", or open /?token=TOKEN.',
  );
  return { ...refusal, headers: { "www-authenticate": "Bearer" } };
}
