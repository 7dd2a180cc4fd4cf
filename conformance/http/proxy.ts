import { CannotCheckError } from "../errors.js";

type Environment = Record<string, string | undefined>;

/** The message does not quote the address, which may hold a password. */
export function readProxy(text: string, origin: string): URL {
  const address = text.includes("://") ? text : `http://${text}`;
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new CannotCheckError(`${origin} must be an http or https URL, such as http://proxy.example:3128.`);
}

/** The proxy that the usual variables choose for a URL. As in curl, the lower-case name comes first. */
export function proxyFromEnvironment(url: URL, env: Environment = globalThis.process?.env ?? {}): URL | undefined {
  const firstSet = (...names: string[]): string | undefined =>
    names.flatMap((name) => [name, name.toUpperCase()]).find((name) => env[name]?.trim());
  const variable = firstSet(`${url.protocol.slice(0, -1)}_proxy`, "all_proxy");
  const host = url.hostname.replace(/^\[|[\].]$/g, "");
  if (!variable || /^(127(\.\d+){3}|::1|::ffff:7f\w\w:\w+|0\.0\.0\.0|(.+\.)?localhost)$/.test(host)) return undefined;
  const port = url.port || (url.protocol === "https:" ? "443" : "80");
  const exceptions = (env[firstSet("no_proxy") ?? ""] ?? "").toLowerCase().split(/[\s,]+/);
  if (exceptions.some((entry) => covers(entry, host, port))) return undefined;
  return readProxy(env[variable]?.trim() ?? "", variable);
}

/** An entry of NO_PROXY is `*`, a range of IPv4 addresses, or a host with all below it and perhaps a port. */
function covers(entry: string, host: string, port: string): boolean {
  const [, network = "", bits] = /^([\d.]+)\/(\d+)$/.exec(entry) ?? [];
  if (bits) {
    const block = (address: string): number =>
      Math.floor(address.split(".").reduce((sum, part) => sum * 256 + Number(part), 0) / 2 ** (32 - Number(bits)));
    return block(host) === block(network);
  }
  const [, name = entry, onlyPort = port] = /^(\[.+\]|[^:]+):(\d+)$/.exec(entry) ?? [];
  const domain = name.replace(/^(\[|\*?\.)|[\].]$/g, "");
  return entry === "*" || (onlyPort === port && (host === domain || host.endsWith(`.${domain}`)));
}

export type ProxyFor = (url: URL) => URL | undefined;

/** The global `fetch`, through whichever proxy each URL has. */
export function proxiedFetch(
  proxyFor: ProxyFor,
  timeoutMs: number,
): (url: string, init: RequestInit) => Promise<Response> {
  const agents = new Map<string, Promise<unknown>>();
  return async (url, init) => {
    const proxy = proxyFor(new URL(url));
    if (!proxy) return fetch(url, init);
    if (!agents.has(proxy.href)) agents.set(proxy.href, agentFor(proxy, timeoutMs));
    return fetch(url, { ...init, dispatcher: await agents.get(proxy.href) } as RequestInit);
  };
}

async function agentFor(proxy: URL, timeoutMs: number): Promise<unknown> {
  const { Pool, ProxyAgent } = await import("undici");
  const credentials = credentialsOf(proxy);
  return new ProxyAgent({
    uri: proxy.origin,
    token: credentials && `Basic ${credentials}`,
    // Proxies commonly allow CONNECT only to port 443, so plain http is not tunnelled.
    proxyTunnel: false,
    // Aborting a request does not end its CONNECT, and an unanswered one would keep the process alive.
    clientFactory: (origin, options) => new Pool(origin, { ...options, headersTimeout: Math.ceil(timeoutMs) }),
  });
}

/** The user and password in a proxy's address, as Basic authentication sends them. */
export function credentialsOf({ username, password }: URL): string | undefined {
  const toByte = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));
  return username || password ? btoa(`${username}:${password}`.replace(/%([\da-f]{2})/gi, toByte)) : undefined;
}
