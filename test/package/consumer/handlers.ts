// A user's program that has MSW, but not @msw/data.
import { createRouter } from "fakerouter";
import { createCollections, createHandlers } from "fakerouter/msw";
import { getResponse } from "msw";

const router = createRouter({ count: 7 });
const handlers = createHandlers(router, { baseUrls: { v3: "https://router.example/api/v3" } });
const response = await getResponse(handlers, new Request("https://router.example/api/v3/routed?since=2000-01-01"));
const { total } = (await response?.json()) ?? {};
const refusal = await createCollections(router).catch((error: Error) => error.message);
console.log(JSON.stringify({ total, refusal }));

// @ts-expect-error
export const mistake = () => createHandlers(router, { baseUrls: { v2: "" } });
