// The page under test, written as a user would write it. It is bundled against dist/.
import { createRouter, samplePackage } from "fakerouter";
import { createCollections, createHandlers } from "fakerouter/msw";
import { setupWorker } from "msw/browser";

const worker = setupWorker();
// The first is the option's name in MSW 2, and the second in MSW 3.
const started = worker.start({ quiet: true, onUnhandledRequest: "error", onUnhandledFrame: "error" });

async function mount(baseUrls, options) {
  await started;
  const router = createRouter({ routing: "instant", ...options });
  worker.resetHandlers(...createHandlers(router, { baseUrls }));
  return router;
}

Object.assign(globalThis, { mount, samplePackage, createCollections });
