import { afterEach, expect, test, vi } from "vitest";
import { retryAfterMs } from "../../conformance/http/retry-after.js";
import { Transport } from "../../conformance/http/transport.js";
import { settle } from "../../conformance/options.js";

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

// The dates are those of RFC 9110, section 5.6.7.
const date = "Sun, 06 Nov 1994 08:49:30 GMT";

test.each([
  ["120", 120_000],
  ["0", 0],
  ["Sun, 06 Nov 1994 08:49:37 GMT", 7000],
  ["Sunday, 06-Nov-94 08:49:37 GMT", 7000],
  ["Sun Nov  6 08:49:37 1994", 7000],
  ["Sun, 06 Nov 1994 08:49:00 GMT", 0],
  ...["", "soon", "1.5", "-1", "+5", "5s", "5, 5", "1994-11-06T08:49:37Z", "Thu, 31 Nov 1994 08:49:37 GMT"].map(
    (value) => [value, undefined],
  ),
])("Retry-After: %s is a wait of %s ms, in any time zone", (value, wait) => {
  vi.stubEnv("TZ", "Asia/Tokyo");
  expect(retryAfterMs(new Headers({ date, "retry-after": value }))).toBe(wait);
});

test("a date is measured by our own clock only if the answer has no Date that can be read", () => {
  vi.useFakeTimers({ now: Date.parse(date) - 3000 });
  expect(retryAfterMs(new Headers({ "retry-after": date }))).toBe(3000);
  expect(retryAfterMs(new Headers({ "retry-after": date, date: "1" }))).toBe(3000);
});

test.each([
  [{ "retry-after": "1.5" }, [1, 2, 4, 8, 16]],
  [{}, [1, 2, 4, 8, 16]],
  [{ date, "retry-after": "Sun, 06 Nov 1994 08:49:37 GMT" }, [7, 7, 7, 7, 7]],
])("after a 429 with %j the suite waits %j seconds, and then gives up", async (headers, waits) => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  const times = [];
  const fetch = () => times.push(performance.now() / 1000) && new Response(null, { status: 429, headers });
  const url = "http://router.example/api/v3";
  const failure = new Transport(settle({ baseUrl: url, fetch }))
    .send({ operation: "probe", url, as: "anonymous" })
    .catch(String);
  await vi.runAllTimersAsync();
  expect(await failure).toMatch(/answers 429.*after 5 retries/);
  expect(times.slice(1).map((time, index) => time - times[index])).toEqual(waits);
});
