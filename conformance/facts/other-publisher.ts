import { Skip } from "../errors.js";
import { json } from "../http/payloads.js";
import type { Fact } from "./fact.js";

/** The other publisher is mostly refused, as a mistyped key would be too. So its key is first seen to be known. */
export const knownOtherPublisher: Fact<void> = {
  async load({ api }) {
    // Neither request leaves a trace, whereas validation may where there is an auto-test mode.
    const harmless = api.has("autoTestMode")
      ? { url: api.url("/notification/list"), payload: json([]) }
      : { url: api.url("/validate"), payload: json({}) };
    const call = api.settings.readOnly ? { url: api.contentUrl(api.dialect.unknownId) } : harmless;
    if ((await api.probe({ ...call, as: "otherPublisher" })).status !== 401) return;
    throw new Skip("The router does not know the key given. Needs a valid --other-publisher-key.", [
      "--other-publisher-key",
    ]);
  },
};
