import { describe, expect, test } from "vitest";
import { routerOf } from "../../src/create-router.js";
import { createRuntime } from "../../src/create-runtime.js";
import { sampleNotification, samplePackage } from "../../src/index.js";
import { routerFor } from "../support/router.js";
import { articleWith, HOSTILE, htmlAt, TWO_IDS, textAt } from "./support.js";
import { textOf } from "./text-of.js";

const QUILL =
  '<contrib-group><contrib contrib-type="author"><name><surname>Quill</surname><given-names>Odile</given-names></name><aff>University of Northwold</aff></contrib></contrib-group>';
const february = (tag, type, day) => `<${tag} ${type}><day>${day}</day><month>02</month><year>2024</year></${tag}>`;
const STALLS = articleWith(QUILL, february("pub-date", 'pub-type="epub"', 31));
const BREAKS = articleWith(
  QUILL,
  `${february("pub-date", 'pub-type="epub"', 20)}\n<history>${february("date", 'date-type="accepted"', 31)}</history>`,
);
const WITHOUT_LICENCES = { asDeployed: true, quirks: { "licence-required": false } };

const packageOf = (api, xml, json = {}) => samplePackage(api, { files: { "article.xml": xml }, ...json });
const withVersion = { metadata: { article: { version: "VoR" } } };

async function rehearse(api, xml, options = { asDeployed: true }) {
  const body = new FormData();
  body.append("file", new Blob([xml]), "article.xml");
  return (await routerFor(api, options).router.fetch(`/rehearse?api=${api}`, { method: "POST", body })).text();
}

async function stored(api, body, options = { asDeployed: true }) {
  const { router, post } = routerFor(api, { routing: "instant", ...options });
  const { id } = (await post("/notification", "publisher", body)).json;
  return { router, post, page: `/notification?id=${id}` };
}

describe("a rehearsal as deployed", () => {
  test("gives the verdict, the recipients, each loss with its line, cause and remedy, and then the advice", async () => {
    const html = await rehearse("v4", TWO_IDS);
    expect(textOf(html)).toMatch(
      /miss 1 repository.*Why nobody would receive it.*University of Northwold will not receive this\. article\.xml:7.*two ids.*To mend it: Use one xref.*only advice/s,
    );
    expect(html).not.toContain("badge good");
    expect(html).toMatch(/<details class="more"><summary>Issues/);
  });

  test("has no losses as documented, or for a sound file", async () => {
    expect(textOf(await rehearse("v4", TWO_IDS, {}))).toContain("go to 1 repository");
    for (const html of [await rehearse("v4", TWO_IDS, {}), await rehearse("v4", articleWith(QUILL))]) {
      expect(html).not.toContain("will lose");
    }
  });

  test.each([
    ["stalls", STALLS, "never be routed", 7],
    ["breaks feeds", BREAKS, "break the feeds", 8],
  ])("is red for a deposit that %s", async (word, xml, sentence, line) => {
    const html = await rehearse("v1", xml, WITHOUT_LICENCES);
    expect(html).toContain(`<span class="badge bad">${word}</span>`);
    expect(html).toContain("0 valid, 1 with errors");
    expect(textOf(html)).toMatch(new RegExp(`${sentence}.*article\\.xml:${line}.*To mend it`, "s"));
  });

  test("keeps a lost affiliation's text as text", async () => {
    const html = await rehearse("v4", TWO_IDS.replace("University of Northwold", "&lt;img src=x&gt;"));
    expect(textOf(html)).toContain("<img src=x>");
    expect(html).not.toContain("<img");
  });
});

describe("a stored notification", () => {
  test("shows its losses, though a mended deposit of its DOI has since got through", async () => {
    const { router, post, page } = await stored("v4", packageOf("v4", TWO_IDS, withVersion).body);
    await post("/notification", "publisher", packageOf("v4", articleWith(QUILL), withVersion).body);
    expect(router.notifications().items.map(({ status }) => status)).toEqual(["routed", "unmatched"]);
    expect(await textAt(router, page)).toMatch(
      /Northwold will not receive this\. article\.xml:7.*two ids.*Use one xref/s,
    );
  });

  test("has not lost what its JSON made up for", async () => {
    const affiliations = [{ org: "University of Northwold" }, { org: "Fenland Tide Station" }];
    const author = [{ type: "author", name: { firstname: "Odile", surname: "Quill" }, affiliations }];
    const { body } = packageOf("v4", TWO_IDS, { metadata: { ...withVersion.metadata, author } });
    const { router, page } = await stored("v4", body);
    expect(router.notifications().items[0].repositories).toEqual(["repository"]);
    expect(await textAt(router, page)).not.toContain("will lose");
  });

  test("is not blamed for a repository that changed its parameters later", async () => {
    const { router, post, page } = await stored("v4", samplePackage("v4", { affiliation: "Nowhere College" }).body);
    expect((await post("/config", "other-repository", { name_variants: ["Nowhere College"] })).status).toBeLessThan(
      300,
    );
    expect(await textAt(router, page)).not.toContain("will lose");
  });

  test.each([
    ["stalled", "v1", packageOf("v1", STALLS).body, /Routing failed.*article\.xml:7/s],
    ["breaks feeds", "v1", packageOf("v1", BREAKS).body, /holds this notification answers 500.*article\.xml:8/s],
    [
      "breaks feeds",
      "v4",
      sampleNotification("v4", { metadata: { funding: [{ name: HOSTILE, identifier: [{ id: "1" }] }] } }),
      /holds this notification answers 500.*To mend it/s,
    ],
  ])("that %s in %s says so on every page", async (word, api, body, story) => {
    const { router, page } = await stored(api, body, WITHOUT_LICENCES);
    const views = ["sender", "public", "feed"].map((view) => `&tab=json&view=${view}`);
    for (const path of ["/", ...["", "&tab=package", ...views].map((query) => page + query)]) {
      const html = await htmlAt(router, path);
      expect(html, path).toContain(`<span class="badge bad">${word}</span>`);
      expect(html, path).not.toContain("<img src=x");
    }
    expect(await textAt(router, page)).toMatch(story);
    expect(await textAt(router, page + views[2])).toContain(
      word === "stalled" ? "in no feed" : "500Any page of a feed",
    );
  });

  test("that was set aside gives the reason, and does not blame what repositories look for", async () => {
    const runtime = createRuntime({ count: 0, routing: "instant" });
    runtime.state.settings.policies.pubrouter.finish = () => {
      throw new RangeError("Invalid string length");
    };
    const { router, deposit } = routerFor("v3", {}, routerOf(runtime));
    const id = await deposit(sampleNotification("v3"));
    const text = await textAt(router, `/notification?id=${id}`);
    expect(text).toMatch(/stalled.*set aside.*Invalid string length/s);
    expect(text).not.toContain("what they look for");
  });
});
