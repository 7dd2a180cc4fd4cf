import type { Client } from "../http/client.js";
import type { Payload } from "../http/payloads.js";
import { type Article, article, makeRoutable, type PackedArticle, pack, packageOf, withFormat } from "./articles.js";
import type { Fact } from "./fact.js";
import { depositFlags } from "./sending.js";

/** Deposits whose metadata is good, so that a router may have stored it by the time it meets the flaw. */
type Flawed = Record<"withoutFormat" | "notAZip", Payload>;

function withFlaws(api: Client, { metadata, zip }: PackedArticle): Flawed {
  return {
    withoutFormat: packageOf(api, withFormat(metadata, undefined), zip),
    notAZip: packageOf(api, withFormat(metadata, api.dialect.filesAndJats), "This is not a zip."),
  };
}

/** They match nobody, so they are harmless if accepted. */
export const flawed: Fact<Flawed> = {
  flags: depositFlags,
  load: async ({ api, fact }) => withFlaws(api, await fact(article)),
};

/** Routable articles that got 400. Each flaw is first seen to be refused, so that no repository is sent a broken package. */
export const rejected: Fact<Article[]> = {
  flags: depositFlags,
  async load({ api, fact }) {
    const isRejected = async (payload: Payload): Promise<boolean> =>
      (await api.post("/notification", "publisher", payload)).status === 400;
    const articles: Article[] = [];
    for (const flaw of ["withoutFormat", "notAZip"] as const) {
      if (!(await isRejected((await fact(flawed))[flaw]))) continue;
      const routable = await pack(api, await makeRoutable(api));
      if (await isRejected(withFlaws(api, routable)[flaw])) articles.push(routable);
    }
    return articles;
  },
};
