import { readFileSync } from "node:fs";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { createRouter, sampleNotification, samplePackage } from "../../src/index.js";
import { listen } from "../../src/node.js";
import { TWO_IDS } from "../dashboard/support.js";
import { article, connect, zipOf } from "../sftp/support.js";
import { NOW, routerFor } from "../support/router.js";
import { configWith, repositoryAccount, stubRepository } from "../sword/support.js";
import { launchChromium } from "./chromium.js";

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser.close());

/** A router and a tab. The test fails if the tab logs an error that it did not claim, or asks another origin. */
async function open(options = {}, { token, sftpPort, ...tab } = {}) {
  const router = createRouter({ count: 0, now: NOW, routing: "manual", ...options });
  const server = await listen(router, { token, sftpPort });
  const page = await browser.newPage({ baseURL: server.url, ...tab });
  const problems = [];
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("request", (request) => {
    if (![server.url, "null"].includes(new URL(request.url()).origin)) problems.push(`Asked ${request.url()}`);
  });
  onTestFinished(async () => {
    await page.close();
    await server.close();
    expect(problems).toEqual([]);
  });
  const see = (text) => page.getByText(text).filter({ visible: true }).first().waitFor();
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  return { ...routerFor("v3", {}, router), page, server, problems, see, press };
}

const file = (name, content) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
const focused = (page) => page.evaluate(() => document.activeElement.textContent);

test("the inbox follows the router without taking the focus or the selection", async () => {
  const { page, router, deposit, see } = await open();
  await page.goto("/");
  await see("No notifications yet");
  await deposit(sampleNotification("v3", { title: "The first" }));
  await see("The first");
  await page.keyboard.press("j");
  await page.getByRole("link", { name: "The first" }).evaluate((link) => getSelection().selectAllChildren(link));
  await deposit(sampleNotification("v3", { title: "The second" }));
  router.route();
  await page.locator(".badge.routed").nth(1).waitFor();
  expect(await page.locator(".whole-row").allTextContents()).toEqual(["The second", "The first"]);
  expect([await focused(page), await page.evaluate(() => `${getSelection()}`)]).toEqual(["The first", "The first"]);

  await router.generate({ count: 30 });
  await see("1–50 of 62");
  expect(await focused(page)).toBe("The first");
  await page.keyboard.press("Enter");
  await page.getByRole("heading", { name: "The first" }).waitFor();
});

test("a search applies as it is typed, and is kept in the address", async () => {
  const { page, deposit, see } = await open({ count: 60 });
  await deposit(sampleNotification("v3", { title: "Über quokkas" }));
  await page.goto("/");
  await page.getByRole("link", { name: "Older" }).first().click();
  await page.waitForURL(/page=2/);
  await page.keyboard.type("/uber quokka");
  await see("1–1 of 1");
  await page.getByLabel("Status").selectOption("routed");
  await see("No notification fits");
  expect(new URL(page.url()).search).toBe("?q=uber+quokka&status=routed");
});

test("a package goes from the keyboard's file picker to a repository", async () => {
  const { page, router, get, see, press } = await open();
  const { zip } = samplePackage("v3", { title: "On tides" });
  // The browser hears of a listener a moment later, and a key could overtake it.
  const chooser = page.waitForEvent("filechooser");
  await page.goto("/deposit");
  await page.getByLabel("Send as").selectOption("other-publisher");
  await page.getByLabel("Send as").focus();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Space");
  await (await chooser).setFiles(file("tides.zip", zip));
  await see("go to 1 repository");
  expect(router.health().notifications).toBe(0);
  await press("Deposit tides.zip");
  await see("Deposited (201)");
  await page.keyboard.press("Enter");
  await see("Tamarind Books");
  await press("Route now");
  await page.locator("#routed mark", { hasText: "University of Northwold" }).waitFor();
  await get(`/notification/${router.notifications().items[0].id}/content`, "repository");
  await see("downloaded the package");
  await page.getByRole("link", { name: "Package" }).click();
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download the package").click()]);
  expect(new Uint8Array(readFileSync(await download.path()))).toEqual(zip);
  expect(router.deliveries()).toHaveLength(1);
});

test("files dropped on the inbox are paired, checked and deposited together", async () => {
  const { page, router, see, press } = await open();
  const { zip, metadata } = samplePackage("v3", { metadata: { article: { title: "From the JSON" } } });
  const alone = sampleNotification("v3", { title: "Alone" });
  const files = [
    file("a.json", JSON.stringify(metadata)),
    file("broken.json", "{"),
    file("b.json", JSON.stringify(alone)),
    file("a.zip", zip),
  ];
  await page.goto("/");
  const dataTransfer = await page.evaluateHandle(
    (list) => {
      const transfer = new DataTransfer();
      for (const [name, bytes] of list) transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    files.map(({ name, buffer }) => [name, [...buffer]]),
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await see("3 deposits against v3: 2 valid, 1 with errors");
  await press("Deposit all but the refused");
  await see("They are in the inbox");
  expect(router.notifications().items).toMatchObject([
    { title: "Alone", hasPackage: false },
    { title: "From the JSON", hasPackage: true },
  ]);
  await page.goBack();
  await page.getByRole("link", { name: "From the JSON" }).waitFor();
});

test("changing the API checks the same files again, and too large a file is explained", async () => {
  const { page, see, press } = await open({ config: { limits: { package_bytes: 50_000 } } });
  await page.goto("/deposit");
  await press("Try a sample package");
  await see("against v3: 1 valid");
  await page.getByLabel("API").selectOption("v1");
  await see("/api/v1/validate answers 204");
  await page.setInputFiles("input[type=file]", file("large.zip", new Uint8Array(50_001)));
  await see("the limit package_bytes is 50000");
});

test("the controls move the clock, set and remove faults, generate and reset", async () => {
  const { page, router, problems, see, press } = await open();
  await page.goto("/controls");
  await press("+ 1 day");
  await see("2026-03-06 12:00:00");
  await page.getByLabel("Date or time").fill("soon");
  await press("Set clock");
  await see('"soon" is not a time');
  expect(problems.splice(0)).toEqual([expect.stringContaining("400")]);

  await page.getByLabel("Effect").selectOption("Answer 429, retry after 2 s");
  await page.getByLabel("Operation").selectOption("listRouted");
  await page.getByLabel("Times").fill("2");
  await press("Add fault");
  await see("1 fault set");
  expect((await router.fetch("/api/v3/routed?since=2026-01-01")).headers.get("retry-after")).toBe("2");
  await see("struck 1 of 2 times");
  await press("Remove fault 1");
  await see("No faults are set");

  await press("Generate");
  await see("They are in the inbox");
  page.once("dialog", (dialog) => dialog.dismiss());
  await press("Reset the router");
  expect(router.health().notifications).toBe(20);
  page.once("dialog", (dialog) => dialog.accept());
  await press("Reset the router");
  await see("back in its seeded state");
  expect(router.health()).toMatchObject({ notifications: 0, now: NOW });
});

test("the fault form aims at a query or a notification, and gives a body, headers or redirects", async () => {
  const { page, router, see, press } = await open();
  await page.goto("/controls");
  await page.getByLabel("Effect").selectOption("Answer with your own body");
  await page.getByLabel("Answer's text").fill(" <p>Down\n");
  await page.getByLabel("Status").fill("202");
  await page.getByLabel("Query").fill("page=2&pageSize=10");
  await page.getByLabel("Headers, one").fill("text/html");
  await press("Add fault");
  await see('"text/html" is not a header');
  await page.getByLabel("Headers, one").fill("Content-Type: text/html\n\nLink: <https://a.example/>");
  await press("Add fault");
  await see("1 fault set");

  await page.getByLabel("Effect").selectOption("Redirect, and then serve");
  await page.getByLabel("Hops").fill("3");
  await page.getByLabel("Notification id").fill("007");
  for (const label of ["Query", "Headers, one"]) await page.getByLabel(label).clear();
  await press("Add fault");
  await see("2 faults set");
  const headers = { "Content-Type": "text/html", Link: "<https://a.example/>" };
  expect(router.faults()).toEqual([
    { id: 1, hits: 0, status: 202, body: " <p>Down\n", headers, query: { page: "2", pageSize: "10" } },
    { id: 2, hits: 0, redirect: 3, notification: "007" },
  ]);
});

test("a request stays open while others arrive, even when they push it off the page", async () => {
  const { page, get, post, see } = await open();
  await post("/validate", "publisher", { colour: "red" }, { "x-trace": "quokka" });
  await page.goto("/requests");
  const header = page.getByText("quokka");
  expect(await header.isVisible()).toBe(false);
  await page.getByText("/api/v3/validate").click();
  await page.getByRole("heading", { name: "Requests" }).click();
  for (const [more, pager] of [
    [1, "1–2 of 2"],
    [60, "1–50 of 62"],
  ]) {
    for (let turn = 0; turn < more; turn++) await get("/routed?since=2026-01-01");
    await see(pager);
    expect([await header.isVisible(), await page.locator("details[open]").count()]).toEqual([true, 1]);
  }
  await page.getByText("/api/v3/validate").click();
  await page.getByRole("heading", { name: "Requests" }).click();
  await header.waitFor({ state: "detached" });
});

test("an upload by SFTP leads to its push, which fails and is sent again", async () => {
  const repository = await stubRepository((_, response, turn) => turn === 1 && response.writeHead(401).end("Who?"));
  const config = configWith(repositoryAccount({ collection: repository.collection }));
  const { page, server, see, press } = await open({ config, routing: "instant" }, { sftpPort: 0 });
  await page.goto("/");
  await page.getByRole("link", { name: "Uploads" }).click();
  await see("No uploads yet");
  await (await connect(server.sftp.port)).writeFile("tides.zip", zipOf(article("a")));
  await page.locator(".articles a").click();
  await see("Wrong credentials");
  await page.getByText(`POST ${repository.collection}`).click();
  await press("Send again to repository");
  await page.locator("#attempt-2-repository .badge.good").waitFor();
  expect([repository.requests.length, await page.getByText("Who?", { exact: true }).isVisible()]).toEqual([2, true]);
  expect(await page.locator("details[open]").count()).toBe(1);
});

test("as deployed, a loss shows before a deposit and after it", async () => {
  const { page, see, press } = await open({ asDeployed: true, routing: "instant" });
  await page.goto("/deposit?api=v4");
  await page.setInputFiles("input[type=file]", file("silt.xml", TWO_IDS));
  await see("Use one xref");
  await press("Deposit silt.xml");
  await page.getByRole("link", { name: "Open notification" }).click();
  await page.locator("#losses").getByText("silt.xml:7").first().waitFor();
});

test("hostile text stays text on every page", async () => {
  const hostile = `"'></title></pre><img src=//evil.example/x onerror=alert(1)><script>alert(2)</script>`;
  const { page, router, deposit, post, get, see } = await open();
  const name = "<img src=x onerror=alert(3)>.html";
  const { body, zip } = samplePackage("v3", {
    title: hostile,
    affiliation: `University of Northwold ${hostile}`,
    files: { [name]: hostile },
    provider: { agent: hostile },
    links: [{ type: "splash", format: "text/html", url: "https://evil.example/" }],
    metadata: { article: { identifier: [{ type: "doi", id: "javascript:alert(4)" }] } },
  });
  const id = await deposit(body);
  await post("/config", "repository", { name_variants: [hostile] });
  await get(`/routed?since=${encodeURIComponent(hostile)}`);
  router.route();
  const intruders = page.locator('main img, main script, [onerror], a[href*="javascript:"], a[href^="http"]');
  const details = ["overview", "json", "package"].map((tab) => `/notification?id=${id}&tab=${tab}`);
  for (const path of ["/", `/?q=${encodeURIComponent(hostile)}`, ...details, "/requests", "/accounts"]) {
    await page.goto(path);
    await see(hostile);
    expect(await intruders.count(), path).toBe(0);
  }
  await page.goto("/deposit");
  await page.setInputFiles("input[type=file]", file(`${name}.zip`, zip));
  await see(hostile);
  await see(name);
  expect(await intruders.count()).toBe(0);
  await page.goto(details[2]);
  await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name }).click()]);
});

test("hundreds of authors are folded, and stay unfolded while the page updates", async () => {
  const { page, router, deposit, see } = await open();
  const author = Array.from({ length: 486 }, (_, index) => ({
    name: { firstname: "A.", surname: `Writer${index + 1}` },
    affiliation: `Institute ${index % 3}`,
  }));
  await page.goto(`/notification?id=${await deposit(sampleNotification("v3", { metadata: { author } }))}`);
  expect(await page.getByText("Writer486").isVisible()).toBe(false);
  expect(await page.locator(".affiliations li").count()).toBe(3);
  await page.getByText("474 more").click();
  router.route();
  await see("Routed to nobody");
  expect(await page.getByText("Writer486").isVisible()).toBe(true);
});

test.each([
  ...[false, true].flatMap((asDeployed) => [
    ["v1", asDeployed, "listRouted", "/api/v1/routed"],
    ["v3", asDeployed, "listRouted", "/api/v3/routed"],
    ["v4", asDeployed, "listRoutedForRepository", "/api/v4/routed/repository"],
  ]),
  ["control", false, "health", "/_fake/health"],
])(
  "the docs of %s (as deployed: %s) call this server, behind a token too",
  async (api, asDeployed, operation, path) => {
    const { page, server, press } = await open({ asDeployed }, { token: "secret" });
    await page.goto("/?token=secret");
    await page.goto(`/docs?api=${api}`);
    expect((await page.locator(".info .title").textContent()).includes("as deployed")).toBe(asDeployed);
    if (api === "v4" || asDeployed) {
      await press("Authorize");
      await page.locator(".modal-ux input").fill("repository-key");
      await press("Apply credentials");
      await press("Close");
    }
    await page.locator(`.opblock[id$="-${operation}"] .opblock-summary-control`).click();
    const [response] = await Promise.all([
      page.waitForResponse((one) => one.url().startsWith(server.url + path)),
      press("Execute"),
    ]);
    expect(response.status()).toBe(200);
    await page.locator(".live-responses-table").waitFor();
  },
);

test.each(["light", "dark"])("every page fits a phone in %s, and its controls have names", async (colorScheme) => {
  const { page, deposit } = await open({ count: 30 }, { colorScheme, viewport: { width: 380, height: 700 } });
  const id = await deposit(
    samplePackage("v3", { title: "W".repeat(200), files: { [`${"w".repeat(200)}.csv`]: "" } }).body,
  );
  const details = ["overview", "json", "package"].map((tab) => `/notification?id=${id}&tab=${tab}`);
  for (const path of ["/", ...details, "/deposit", "/uploads", "/requests", "/accounts", "/controls", "/docs"]) {
    await page.goto(path);
    if (path === "/requests") await page.locator("summary").click();
    if (path === "/docs") await page.locator(".opblock").first().waitFor();
    else
      expect(await page.locator("body").ariaSnapshot()).not.toMatch(
        /- (button|link|textbox|searchbox|combobox|spinbutton)(?! ")/,
      );
    const { overflow, ink } = await page.evaluate(() => ({
      overflow: document.documentElement.scrollWidth - innerWidth,
      ink: getComputedStyle(document.querySelector(".opblock-tag") ?? document.body).color,
    }));
    expect(overflow, path).toBe(0);
    expect(Number(/\d+/.exec(ink)[0]) > 128, path).toBe(colorScheme === "dark");
  }
});

test("a page says so when the router has stopped", async () => {
  const { page, server, problems, see } = await open();
  await page.goto("/");
  await server.close();
  await see("The router is not answering");
  await page.close();
  for (const problem of problems.splice(0)) expect(problem).toContain("net::ERR_");
});
