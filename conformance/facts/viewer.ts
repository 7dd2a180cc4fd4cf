import { Skip } from "../errors.js";
import type { Caller } from "../http/callers.js";
import type { Fact } from "./fact.js";

/** The least privileged caller to whom the server shows notifications. */
export const viewer: Fact<Caller> = {
  async load({ api }) {
    const keyed = api.callers("repository", "otherPublisher", "publisher");
    if (api.has("public")) {
      const { status } = await api.notification(api.dialect.unknownId, "anonymous");
      if (status !== 401 && status !== 403) return "anonymous";
    }
    if (keyed[0]) return keyed[0];
    throw new Skip("Notifications want a key. Needs --repository-key or --publisher-key.", ["--repository-key"]);
  },
};
