import { describe, expect, test } from "vitest";
import { createRuntime } from "../../src/create-runtime.js";
import { defaultConfig } from "../../src/generated/default-config.js";
import { sampleNotification } from "../../src/index.js";
import { rehearse } from "../../src/rehearsal/rehearse.js";
import { groupFiles } from "../../src/rehearsal/submissions.js";
import { verdictOf } from "../../src/rehearsal/verdict.js";
import { person, utf8, xref } from "../packages/samples.js";
import { NOW } from "../support/router.js";
import { article, LINES, TWO_IDS } from "./article.js";

function rehearsed(api, content, { repository = {}, ...options } = {}) {
  const accounts = defaultConfig.accounts.map((one) => (one.id === "repository" ? { ...one, ...repository } : one));
  const runtime = createRuntime({ count: 0, now: NOW, asDeployed: true, config: { accounts }, ...options });
  const [name, text] = typeof content === "string" ? ["a.xml", content] : ["a.json", JSON.stringify(content)];
  return rehearse(runtime, api, groupFiles([{ name, bytes: utf8(text) }])[0]);
}
const recipientsLost = ({ losses }) => losses.filter(({ what }) => what === "recipient");
const reached = ({ notifications }) => notifications.flatMap(({ repositories }) => repositories.map(({ id }) => id));

describe.each(["v1", "v3", "v4"])("%s as deployed", (api) => {
  test("a plain file loses nothing, and as documented no file does", async () => {
    const [plain, documented] = [await rehearsed(api, article()), await rehearsed(api, TWO_IDS, { asDeployed: false })];
    for (const result of [plain, documented]) expect([result.losses, reached(result)]).toEqual([[], ["repository"]]);
  });

  test("a lost recipient comes first, with the line, cause and remedy of the affiliation that is lost", async () => {
    const result = await rehearsed(api, TWO_IDS);
    const [recipient, ...others] = result.losses;
    const place = { file: "a.xml", line: LINES.first, remedy: "Use one xref for each affiliation." };
    const effect = "University of Northwold will not receive this.";
    expect(recipient).toMatchObject({ what: "recipient", repository: "repository", effect, ...place });
    expect(others[0]).toMatchObject({ what: "affiliation", kind: recipient.kind, ...place });
    expect(JSON.stringify(result.losses)).not.toContain("unseen");
    expect(verdictOf(result)).toMatch(/It would then lose 1 recipient and some of its affiliations\.$/);
  });

  test("a repository that another author brings in is not lost", async () => {
    const result = await rehearsed(api, article({ first: person("Vance, Ada", xref("a b")), second: "a" }));
    expect([reached(result), recipientsLost(result)]).toEqual([["repository"], []]);
    expect(result.losses[0].what).toBe("affiliation");
  });

  test("a recipient that the service itself explains is given once", async () => {
    const result = await rehearsed(api, article({ aff: "UNIVERSITY OF NORTH<italic>WOLD</italic>" }));
    expect(recipientsLost(result)).toMatchObject([{ repository: "repository", line: LINES.aff }]);
  });

  test("with the quirks that read the file switched off, nothing is lost", async () => {
    const off = ["jats-read-narrowly", "little-taken-from-jats", "deepgreen-matching"];
    const result = await rehearsed(api, TWO_IDS, { quirks: Object.fromEntries(off.map((id) => [id, false])) });
    expect([reached(result), result.losses]).toEqual([["repository"], []]);
  });
});

test.each([
  [
    "an unlicensed journal",
    "v1",
    article({ issn: "2222-2227" }),
    {},
    "licence-required",
    /No licence covers ISSN 2222-2227/,
  ],
  ["metadata alone", "v1", sampleNotification("v1"), {}, "licence-required", /only a package/],
  ["a postcode", "v1", article({ aff: "Fen Road, NW9 9ZZ" }), {}, "deepgreen-matching", /"NW9 9ZZ"/],
  [
    "an excluded publisher",
    "v4",
    article(),
    { repository: { pubrouter: { excluded_publishers: ["publisher"] } } },
    "repository-filters",
    /excluded this publisher/,
  ],
])("where no loss explains a lost recipient, a quirk does: %s", async (_, api, content, options, quirk, cause) => {
  expect((await rehearsed(api, content, options)).losses).toMatchObject([
    { what: "recipient", repository: "repository", quirk, cause: expect.stringMatching(cause) },
  ]);
});

test("a recipient that is lost twice over has both causes, and counts once", async () => {
  const result = await rehearsed("v1", TWO_IDS.replace("1111-1119", "2222-2227"));
  expect(
    recipientsLost(result)
      .map(({ kind }) => kind)
      .sort(),
  ).toEqual(["licence-required", "rid-with-several-ids"]);
  expect(verdictOf(result)).toContain("lose 1 recipient and");
});

test("a date that is not read, and so leaves the article unlicensed, is what the recipient is lost to", async () => {
  const dates = ["collection", "issue"].map((type) => `<pub-date pub-type="${type}"><year>2024</year></pub-date>`);
  const result = await rehearsed("v1", article({ dates: dates.join("") }));
  expect(recipientsLost(result)).toMatchObject([{ kind: "pub-date-type", line: LINES.dates }]);
});

test("lost recipients still pass, but a stall does not, and the endpoints' answers stay theirs", async () => {
  expect(await rehearsed("v1", TWO_IDS)).toMatchObject({ passed: true });
  const stalled = await rehearsed("v1", article(), { repository: { wants: ["METSDSpaceSIP"] } });
  expect(stalled).toMatchObject({
    ...{ valid: true, accepted: true, passed: false, notifications: [{ stalled: true }] },
    losses: [{ what: "stall" }, { what: "recipient", kind: "dspace-conversion", line: LINES.dates }],
  });
  expect(verdictOf(stalled)).toContain("never be routed");
});

test("a notification that would break a feed fails, and crashes nothing", async () => {
  const history = '<history><date date-type="accepted"><day>31</day><month>2</month><year>2024</year></date></history>';
  const byDate = await rehearsed("v1", article({ rest: history }));
  const notification = sampleNotification("v4");
  const broken = {
    ...notification,
    metadata: { ...notification.metadata, funding: [{ name: "F", identifier: [{ type: "doi" }] }] },
  };
  const inList = await rehearsed(
    "v4",
    [notification, broken].map((notification, at) => ({ id: at + 1, notification })),
  );
  expect(byDate).toMatchObject({ accepted: true, passed: false, losses: [{ what: "broken-feed", line: LINES.rest }] });
  expect(inList).toMatchObject({ accepted: true, passed: false });
  expect(inList.losses).toContainEqual(expect.objectContaining({ what: "broken-feed", index: 1 }));
  const alone = JSON.parse(JSON.stringify(await rehearsed("v4", broken)));
  expect([alone.losses[0].what, alone.notifications[0].outgoing]).toEqual(["broken-feed", {}]);
});

const FOREIGN = {
  "Elsevier's":
    '<article xmlns="http://www.elsevier.com/xml/ja/dtd"><item-info/><head><ce:title>T</ce:title></head></article>',
  "Elsevier's, with a DOCTYPE":
    '<!DOCTYPE article PUBLIC "-//ES//DTD journal article DTD version 5.5.0//EN//XML" "art550.dtd">\n<article><item-info><ce:doi>10.5555/e</ce:doi></item-info></article>',
  "RSC's": '<article type="ART"><art-admin><doi>10.5555/r</doi></art-admin><art-front/></article>',
};

test.each(Object.entries(FOREIGN))("the one error in %s format is that it is not JATS", async (_, xml) => {
  for (const api of ["v1", "v3", "v4"]) {
    for (const asDeployed of [false, true]) {
      const result = await rehearsed(api, xml, { asDeployed });
      expect(result, `${api} ${asDeployed}`).toMatchObject({
        passed: false,
        errors: [{ kind: "not-jats" }],
        issues: [],
      });
    }
  }
});
