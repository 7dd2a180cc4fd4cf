/** Whether a browser made this request for another site's page. Following a link here from one is harmless. */
export function isCrossOrigin(request: Request, publicUrl?: string): boolean {
  const { headers, method, url } = request;
  const origin = headers.get("origin");
  if (origin) {
    const own = [url, publicUrl ?? url].map((address) => new URL(address).host);
    return !URL.canParse(origin) || !own.includes(new URL(origin).host);
  }
  const isLink = method === "GET" && headers.get("sec-fetch-dest") === "document";
  return /^(cross|same)-site$/.test(headers.get("sec-fetch-site") ?? "") && !isLink;
}
