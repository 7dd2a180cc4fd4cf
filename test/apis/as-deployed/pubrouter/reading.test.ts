import { expect, test } from "vitest";
import { createRouter, sampleNotification } from "../../../../src/index.js";
import { ask } from "../../../recorded/requests.js";
import { clientFor, jats, PDF } from "../client.js";

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

test.each([
  ["a.nxml", jats(), "does not end in .xml"],
  ["a.xml", jats(["<article xmlns", "<article\nxmlns"]), "followed by a line break"],
  ["a.xml", jats([DECLARATION, "<!-- a -> b -->"]), "has a > in it"],
  ["a.xml", jats([DECLARATION, '<!DOCTYPE article [<!ENTITY e "x">]>']), "square brackets"],
  ["a.xml", Buffer.from(`\uFEFF${jats(["UTF-8", "UTF-16"])}`, "utf16le"), "UTF-16"],
  ["a.xml", `<pmc-articleset>${jats([DECLARATION, ""])}</pmc-articleset>`, "<pmc-articleset>"],
])("says why the real server will not find the JATS in %s (%#)", async (name, content, why) => {
  const client = clientFor("v4", { asDeployed: true });
  const { status, json } = await client.post("publisher", "/validate", client.zip({ [name]: content, "a.pdf": PDF }));
  expect([status, json.errors]).toEqual([400, [expect.stringContaining(why)]]);
});

test("refuses an article in which only the real reader would give everyone every affiliation", async () => {
  const client = clientFor("v4", { asDeployed: true });
  const many = (write) => Array.from({ length: 400 }, (_, n) => write(n)).join("");
  const people = many((n) => `<contrib contrib-type="author"><name><surname>S${n}</surname></name></contrib>`);
  const group = `<contrib-group>${people}${many((n) => `<aff id="n${n}">Fen ${n}</aff>`)}</contrib-group>`;
  const body = client.article([["<author-notes>", `${group}<author-notes>`]]);
  const { status, json } = await client.post("publisher", "/notification", body);
  expect([status, json.error]).toEqual([400, expect.stringContaining("affiliation_links")]);
});

test.each([
  ["Institute of High Energy Physics", false],
  ["United Arab Emirates University", false],
  ["London School of Hygiene and Tropical Medicine", false],
  ["Centre for Environment, Fisheries and Aquaculture Science", false],
  ["University of California, Fen", false],
  ["School of Ice, University of Northwold", true],
  ["Fen University, 1 Quay Lane, Northwold", true],
])("calls %s more than an institution's name: %s", async (org, isCrowded) => {
  for (const asDeployed of [false, true]) {
    const notification = sampleNotification("v4");
    notification.metadata.author[0].affiliations[0].org = org;
    const { json } = await ask(
      createRouter({ count: 0, asDeployed }),
      "publisher",
      "POST",
      "/api/v4/validate",
      notification,
    );
    expect(json.issues.some((issue) => issue.includes("more than an institution"))).toBe(isCrowded);
  }
});
