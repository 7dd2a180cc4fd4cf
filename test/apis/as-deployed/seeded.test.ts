import { describe, expect, test } from "vitest";
import { multipart } from "../../recorded/requests.js";
import { clientFor, unzip } from "./client.js";

const REPOSITORIES = ["repository", "other-repository"];

describe.each(["v1", "v3", "v4"])("%s's seeded feeds as deployed", (api) => {
  const client = clientFor(api, { asDeployed: true, count: 16 });
  const feedOf = async (id) => (await client.get(id, `/routed/${id}?since=2020-01-01`)).json.notifications;

  test.each(REPOSITORIES)("show %s the same notification by id, and serve every link", async (repository) => {
    const feed = await feedOf(repository);
    const times = feed.map(({ analysis_date }) => analysis_date);
    expect(times.length).toBeGreaterThan(2);
    expect(times).toEqual(api === "v1" ? times.toSorted().reverse() : times.toSorted());
    for (const { request_status: _, ...listed } of feed) {
      expect((await client.get(repository, `/notification/${listed.id}`)).json).toEqual(listed);
      for (const { url } of listed.links ?? []) {
        expect((await client.get(repository, url)).status, url).toBe(url.includes("/proxy/") ? 302 : 200);
      }
    }
  });

  test.each(REPOSITORIES)("give %s packages that the same server reads as it listed them", async (repository) => {
    const fresh = clientFor(api, { asDeployed: true });
    const essentials = ({ issn_data, metadata: { title, article, author, publication_date: date } }) => ({
      issn_data,
      title: title ?? article.title,
      authors: author.length,
      published: date?.date ?? date,
    });
    const packaged = (await feedOf(repository)).filter(({ content }) => content);
    expect(packaged).not.toEqual([]);
    for (const listed of packaged) {
      const { bytes } = await client.get(repository, `/notification/${listed.id}/content`);
      const again = await fresh.routed(multipart(fresh.parts(unzip(bytes))));
      expect(essentials(again), `${listed.id}`).toEqual(essentials(listed));
    }
  });
});
