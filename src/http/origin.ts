import { HOST, type HttpRequest } from "./request.js";

/** Each proxy adds to the end of a list, so the first item is what the client asked for. */
const first = (list: string | null): string | undefined => list?.split(",", 1)[0]?.trim();

/** The parameters of the first element of a `Forwarded` header (RFC 7239). */
function readForwarded(header: string): Map<string, string> {
  const parameters = new Map<string, string>();
  const pairs = header.matchAll(/[\s;]*([\w-]+)=(?:"((?:[^"\\]|\\.)*)"|([^;,"\s]*))/gy);
  for (const [, name = "", quoted, bare = ""] of pairs) parameters.set(name.toLowerCase(), quoted ?? bare);
  return parameters;
}

/**
 * What a request's links start with: the public URL if there is one, and otherwise the address at which the client
 * reached us or the proxy in front of us. A proxy's value that could not be part of such an address is passed over.
 */
export function originOf({ headers }: HttpRequest, url: URL, publicUrl?: string): string {
  if (publicUrl) return publicUrl;
  const forwarded = headers.get("forwarded");
  const protos = headers.get("x-forwarded-proto");
  const hosts = headers.get("x-forwarded-host");
  const prefixes = headers.get("x-forwarded-prefix");
  if (!(forwarded || protos || hosts || prefixes)) return url.origin;

  const standard = readForwarded(forwarded ?? "");
  const proto = [standard.get("proto"), first(protos)].find((one = "") => /^https?$/i.test(one));
  const host = [standard.get("host"), first(hosts)].find((one = "") => HOST.test(one) && URL.canParse(`http://${one}`));
  const prefix = /^[\w.~%:@+=/-]*$/.exec(first(prefixes) ?? "")?.[0] ?? "";
  const address = `${proto ?? url.protocol.slice(0, -1)}://${host ?? url.host}/${prefix.replace(/^\/+/, "")}`;
  const { origin, pathname } = new URL(address);
  return origin + pathname.replace(/(?<!\/)\/+$/, "");
}
