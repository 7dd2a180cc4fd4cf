import { describe, expect, test } from "vitest";
import { clientFor, NOW, PDF } from "../apis/as-deployed/client.js";
import { publishedArticle, recordingOf } from "./published.js";
import { ORIGIN } from "./requests.js";

const { config, articles = { "the published articles": {} } } = recordingOf("deepgreen") ?? {};

describe.skipIf(!config)("DeepGreen as deployed", () => {
  test.each(Object.keys(articles))("makes of %s what the real server did", async (name) => {
    const client = clientFor("v1", { asDeployed: true, config });
    const body = client.zip({ "article.xml": publishedArticle(name), "article.pdf": PDF });
    const validate = (await client.post("publisher", "/validate", body)).status;
    const { status: deposit, json } = await client.post("publisher", "/notification", body);
    client.router().route();
    const notification = json.id ? (await client.get("publisher", `/notification/${json.id}`)).json : null;
    const recorded = JSON.stringify(articles[name])
      .replaceAll("{id}", json.id)
      .replaceAll("{origin}", ORIGIN)
      .replaceAll("{date}", NOW);
    expect({ validate, deposit, notification }).toEqual(JSON.parse(recorded));
  });
});
