import { describe, expect, onTestFinished, test } from "vitest";
import { createRouter } from "../../src/index.js";
import { listen } from "../../src/node.js";
import { article, bareJats, connect, jats, pdf, zipOf } from "../sftp/support.js";
import { configWith, PASSWORD, pushing, REPOSITORY, repositoryAccount } from "../sword/support.js";
import { HOSTILE, htmlAt, textAt } from "./support.js";
import { textOf } from "./text-of.js";

describe("the uploads page", () => {
  test("says how to start when there are none", async () => {
    expect(await textAt(createRouter({ count: 0 }), "/uploads")).toContain("--sftp-port");
  });

  test("says what became of each upload and why, newest first", async () => {
    const quirks = { "sftp-needs-doctype": true, "sftp-drops-files-outside-folder": true };
    const router = createRouter({ count: 0, routing: "instant", quirks });
    const server = await listen(router, { sftpPort: 0 });
    onTestFinished(() => server.close());
    const sftp = await connect(server.sftp.port);
    await sftp.writeFile("good.zip", zipOf({ ...article("a", "a/"), ...article("b", "b/") }));
    await sftp.writeFile("apart.zip", zipOf({ "xml/c.xml": jats("c"), "pdf/<img src=x>.pdf": pdf("c") }));
    await sftp.writeFile("bare.zip", zipOf({ "d.xml": bareJats("d") }));
    await sftp.writeFile("damaged.zip", "PK");
    await sftp.writeFile("<img src=x>.zip.part", "PK");

    const html = await htmlAt(router, "/uploads");
    expect(html).not.toContain("<img src=x");
    const cards = html.split("<article").slice(1).map(textOf);
    expect(cards).toEqual([
      expect.stringMatching(/waiting <img src=x>\.zip\.part.*waits to be renamed/),
      expect.stringMatching(/refused damaged\.zip.*Errors to fix/),
      expect.stringMatching(/refused bare\.zip.*DOCTYPE/),
      expect.stringMatching(/partly deposited apart\.zip.*Lost 1pdf\/<img src=x>\.pdf/),
      expect.stringMatching(/deposited good\.zip.*10\.5555\/a · to repository.*10\.5555\/b · to repository/),
    ]);
    expect(await textAt(router, "/uploads?status=refused")).toContain("1–2 of 2");
    expect(await textAt(router, "/uploads?publisher=other-publisher")).toContain("No upload fits");

    const [{ id }] = router.notifications({ q: "10.5555/b" }).items;
    expect(html).toContain(`href="./notification?id=${id}"`);
    expect(await htmlAt(router, `/notification?id=${id}`)).toContain(`href="./uploads?q=${id}"`);
    expect(await textAt(router, `/uploads?q=${id}`)).toMatch(/1–1 of 1.*good\.zip/);
  });
});

describe("pushes by SWORD", () => {
  const refusal = () => new Response(`${HOSTILE} ${PASSWORD}`, { status: 401, headers: { "x-realm": "tides" } });

  test("are on the notification's page, newest first, with requests and answers but not as downloads", async () => {
    const { router, deposit, push } = pushing({ answer: (_, turn) => (turn === 1 ? refusal() : undefined) });
    const page = `/notification?id=${await deposit()}`;
    expect(await textAt(router, page)).toContain("Not sent yet");
    await push();
    await push("2h");
    const html = await htmlAt(router, page);
    const text = textOf(html);
    expect(text).toMatch(/depositedAttempt 2.*failedAttempt 1.*Wrong credentials.*Answer 401.*x-realm: tides/s);
    for (const fact of [`POST ${REPOSITORY}/col`, "Packaging: ", HOSTILE, "No repository has downloaded"]) {
      expect(text).toContain(fact);
    }
    expect(html).not.toContain("<img src=x");
    expect(text).not.toContain(PASSWORD);
  });

  test("that fail show on the account, and on the notifications that they hold up, without the password", async () => {
    const { router, deposit, push } = pushing({ answer: refusal });
    const [first, second] = [await deposit(), await deposit()];
    expect(await textAt(router, "/accounts")).toContain("succeeding");
    await push();
    for (const path of ["/accounts", `/notification?id=${second}`]) {
      const html = await htmlAt(router, path);
      expect(textOf(html)).toContain("problem 1 failure so far. Nothing is sent until 2026-03-05 01:00:00");
      expect(html).toContain(`href="./notification?id=${first}#pushes"`);
      expect(textOf(html)).not.toContain(PASSWORD);
    }
    expect(await textAt(router, "/accounts")).toContain(`${REPOSITORY}/colas deepgreen`);
  });

  test("are not offered for a seeded notification, or for Publications Router's", async () => {
    const router = createRouter({ count: 10, config: configWith(repositoryAccount()) });
    const pageOf = (service) =>
      textAt(router, `/notification?id=${router.notifications({ service, repository: "repository" }).items[0].id}`);
    expect(await pageOf("deepgreen")).toContain("Only deposits are pushed");
    expect(await pageOf("deepgreen")).not.toContain("Send now");
    expect(await pageOf("pubrouter")).not.toContain("SWORD");
  });
});
