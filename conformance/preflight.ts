import { CannotCheckError } from "./errors.js";
import { beginning } from "./facts/openings.js";
import { Feed } from "./feed.js";
import type { Answer } from "./http/answer.js";
import type { Client } from "./http/client.js";
import { at } from "./json.js";

/**
 * Makes sure that there is a router at the base URL, so that a wrong one gets a message and not a hundred failures.
 * A broken router still tells its own paths from a made-up one.
 */
export async function expectRouter(api: Client): Promise<void> {
  const { baseUrl, repositoryId } = api.settings;
  const [keyed = "anonymous"] = api.callers("repository", "publisher");
  const feed = new Feed(
    api,
    api.has("wholeFeed") ? undefined : (repositoryId ?? "unknown"),
    api.has("public") ? "anonymous" : keyed,
  );
  const first = await feed.ask({ since: beginning });
  if (Array.isArray(at(first.json, "notifications"))) return;

  const control = await api.get("probe", api.url("/no-such-endpoint"), keyed);
  const differs = ({ status }: Answer): boolean => status !== control.status && status !== 404;
  if (differs(first)) return;
  for (const path of [feed.path, `/notification/${api.dialect.unknownId}/content`]) {
    if (differs(await api.get("probe", api.url(path), "anonymous"))) return;
  }
  throw new CannotCheckError(`Found no ${api.name} API at ${baseUrl}: ${diagnosis(control, api)}`);
}

function diagnosis(answer: Answer, api: Client): string {
  const { status } = answer;
  if (answer.isRedirect) {
    const target = answer.header("location")?.replace(/\/no-such-endpoint.*|\?.*/, "");
    return `it redirects to ${target}. If that is the API, give it as the base URL.`;
  }
  const symptom = `its endpoints answer as a made-up path does (status ${status}).`;
  if (status >= 500) return `${symptom} The server seems to be down.`;
  if (status === 401 || status === 403) return `${symptom} Check the keys, and any gateway in front of it (--header).`;
  return `${symptom} Check the base path, which usually ends in /api/${api.name}.`;
}
