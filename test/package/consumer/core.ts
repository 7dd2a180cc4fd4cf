// A user's program. It needs no optional package, and no types but the language's and the DOM's.
/// <reference lib="esnext.disposable" />
import { createRouter, samplePackage } from "fakerouter";
import { createClient } from "fakerouter/client";
import { runConformance } from "fakerouter/conformance";
import { listen } from "fakerouter/node";

const router = createRouter({ count: 0, routing: "instant" });
const server = await listen(router);
const baseUrl = `${server.url}/api/v3`;

const { metadata, zip } = samplePackage("v3", { title: "Packed" });
await createClient({ api: "v3", baseUrl, apiKey: "publisher-key" }).deposit(metadata, zip);
const titles: (string | undefined)[] = [];
for await (const notification of createClient({ api: "v3", baseUrl }).harvest()) {
  titles.push(notification.metadata?.article?.title);
}
const { ok } = await runConformance({ baseUrl });
await server.close();
console.log(JSON.stringify({ titles, ok }));

export const months: number | undefined = samplePackage("v1").metadata.embargo?.duration;

/** Never called. If a type had decayed to `any`, its line would compile, and that is an error here. */
export function mistakes(): void {
  // @ts-expect-error
  router.addFault({ operation: "listEverything" });
  // @ts-expect-error
  router.requests()[0].nonsense;
  // @ts-expect-error
  samplePackage("v3", { metadata: { article: { title: 1 } } });
  // @ts-expect-error
  listen(router, { port: "80" });
  // @ts-expect-error
  createClient({ api: "v4", baseUrl }).http.GET("/nowhere");
  // @ts-expect-error
  runConformance({ baseUrl, api: "v2" });
}
