import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import ssh2 from "ssh2";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { createRouter } from "../../src/index.js";
import { listen } from "../../src/node.js";
import { run } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";
import { article, connect, jats, keygen, OPENSSH, pdf, sftp, zipOf } from "./support.js";

const ZIP = zipOf(article("a"));

async function start(config = {}, options = {}) {
  const router = createRouter({ count: 0, routing: "instant", config });
  const server = await listen(router, { sftpPort: 0, ...options });
  onTestFinished(server.close);
  const fates = () => router.uploads().map(({ name, status }) => `${name} ${status}`);
  return { router, server, fates, port: server.sftp.port, deposits: () => router.notifications().total };
}

async function startWithKey(files, type) {
  const folder = scratchFolder(files);
  const ssh_keys = [readFileSync(await keygen(join(folder, "id"), type), "utf8")];
  return { folder, ...(await start({ accounts: [{ id: "publisher", role: "publisher", ssh_keys }] })) };
}

describe("real clients", () => {
  test("OpenSSH lists, makes folders, renames and uploads", async () => {
    const { port, folder, fates, router } = await startWithKey({ "a.zip": ZIP, ...article("b", "b/") });
    const commands = [
      "pwd",
      "put -p a.zip a.zip.part",
      "get a.zip.part back",
      "rename a.zip.part a.zip",
      "put -r b",
      "mkdir spare",
      "ls -l",
      "ls -1 b",
      "rmdir spare",
    ];
    const { code, output } = await sftp(port, folder, commands);
    expect(code, output).toBe(0);
    expect(output).toMatch(
      new RegExp(`directory: /xfer\n.* ${ZIP.length} [^\n]* a.zip\nd[^\n]* b\n.*b/b.pdf\nb/b.xml`, "s"),
    );
    expect(readFileSync(join(folder, "back"))).toEqual(ZIP);
    expect(fates()).toEqual(["a.zip deposited", "b/ deposited"]);
    const [{ notification }] = router.uploads()[0].articles;
    const { provider } = await (
      await router.fetch(`/api/v1/notification/${notification}?api_key=publisher-key`)
    ).json();
    expect(provider).toMatchObject({ id: "publisher", route: "ftp" });
  });

  test.for(["rsa", "ecdsa"])("scp signs in with an %s key", async (type) => {
    const { port, folder, fates } = await startWithKey({ "a.zip": ZIP }, type);
    const { code } = await run(
      "scp",
      [...OPENSSH, "-s", "-i", "id", "-P", `${port}`, "a.zip", "publisher@127.0.0.1:"],
      { cwd: folder },
    );
    expect([code, fates()]).toEqual([0, ["a.zip deposited"]]);
  });

  test("curl uploads with the API key, and may rename in a later session", async () => {
    const { port, fates, router } = await start();
    const cwd = scratchFolder({ "a.zip": ZIP, ...article("b") });
    const curl = (...args) =>
      run("curl", ["-sSk", "--noproxy", "*", "-u", "publisher:publisher-key", ...args], { cwd });
    const xfer = `sftp://127.0.0.1:${port}/xfer/`;
    await curl("-T", "a.zip", `${xfer}a.tmp`);
    expect([fates(), (await curl("-l", xfer)).stdout]).toEqual([["a.tmp waiting"], "a.tmp\n"]);
    await curl("-Q", "rename /xfer/a.tmp /xfer/a.zip", xfer);
    await curl("--ftp-create-dirs", "-T", "{b.xml,b.pdf}", `${xfer}b/`);
    await vi.waitFor(() => expect(fates()).toEqual(["a.zip deposited", "b/ deposited"]));
    expect(
      (await (await router.fetch("/_fake/uploads?publisher=publisher")).json()).items[1].articles[0].files,
    ).toEqual(["b.xml", "b.pdf"]);
  });
});

describe("access", () => {
  test("only a publisher that is switched on signs in, with its own key", async () => {
    const { port } = await start();
    for (const [username, password] of [
      ["publisher", "other-publisher-key"],
      ["publisher", "wrong"],
      ["nobody", "publisher-key"],
      ["repository"],
      ["admin"],
      ["publisher-off"],
    ]) {
      await expect(connect(port, { username, password: password ?? `${username}-key` })).rejects.toThrow(
        "authentication methods failed",
      );
    }
  });

  test("a key must be the account's, and be proved", async () => {
    const { port, folder } = await startWithKey({});
    await keygen(join(folder, "other"));
    const [own, other] = ["id", "other"].map((name) => readFileSync(join(folder, name)));
    await expect(connect(port, { password: undefined, privateKey: other })).rejects.toThrow(
      "authentication methods failed",
    );
    const key = Object.assign(ssh2.utils.parseKey(own), { sign: (data) => ssh2.utils.parseKey(other).sign(data) });
    await expect(connect(port, { authHandler: [{ type: "publickey", username: "publisher", key }] })).rejects.toThrow(
      "authentication methods failed",
    );
  });

  test("a publisher sees its own /xfer and nothing else, and gets no shell or forwarding", async () => {
    const { port, server } = await start();
    const local = join(scratchFolder({ "local.txt": "local" }), "local.txt");
    await (await connect(port, { username: "other-publisher", password: "other-publisher-key" })).writeFile(
      "theirs.part",
      "1",
    );
    const { client, ls, readFile, writeFile, symlink, rmdir, rename } = await connect(port);
    expect([await ls(), await ls("/"), await ls("../..")]).toEqual([[], ["xfer"], ["xfer"]]);
    for (const path of [local, `../..${local}`, "theirs.part", "/xferx/a"])
      await expect(readFile(path)).rejects.toMatchObject({ code: 2 });
    for (const act of [
      () => writeFile(local, "x"),
      () => writeFile("../a.zip", ZIP),
      () => rmdir("/xfer"),
      () => rename("/xfer", "/xfer/a"),
    ]) {
      await expect(act()).rejects.toMatchObject({ code: 3 });
    }
    await expect(symlink(local, "link")).rejects.toMatchObject({ code: 8 });
    const ask = (name, ...args) => promisify(client[name]).call(client, ...args);
    await expect(ask("exec", "true")).rejects.toThrow("Unable to exec");
    await expect(ask("shell", false)).rejects.toThrow("Unable to open shell");
    await expect(ask("forwardOut", "127.0.0.1", 1, "127.0.0.1", Number(new URL(server.url).port))).rejects.toThrow(
      "open failure",
    );
    await expect(ask("forwardIn", "127.0.0.1", 0)).rejects.toThrow("Unable to bind");
  });

  test("a host key can be given, and a wrong one is explained", async () => {
    const path = join(scratchFolder(), "host");
    const publicHalf = await keygen(path);
    const { server } = await start({}, { sftpHostKey: readFileSync(path, "utf8") });
    expect((await run("ssh-keygen", ["-lf", publicHalf])).stdout).toContain(` ${server.sftp.fingerprint} `);
    await expect(start({}, { sftpHostKey: readFileSync(publicHalf, "utf8") })).rejects.toThrow("not a private key");
    await expect(start({}, { sftpPort: server.sftp.port })).rejects.toThrow("the port is in use");
  });
});

describe("when an upload is taken", () => {
  test("a zip is deposited by its close, once, and seems to stay until the session ends", async () => {
    const { port, deposits } = await start();
    const session = await connect(port);
    await session.writeFile("tmp_a.zip", ZIP);
    expect([deposits(), (await session.stat("tmp_a.zip")).size]).toEqual([1, ZIP.length]);
    await session.rename("tmp_a.zip", "a.zip");
    expect(await session.ls()).toEqual(["a.zip"]);
    await session.end();
    expect([deposits(), await (await connect(port)).ls()]).toEqual([1, []]);
  });

  test("a folder waits for every session that wrote in it, and for its final name", async () => {
    const { port, fates, router } = await start();
    const [one, two] = [await connect(port), await connect(port)];
    await one.mkdir("a.part");
    await one.writeFile("a.part/a.xml", jats("a"));
    await one.end();
    await two.rename("a.part", "a");
    const three = await connect(port);
    await three.writeFile("a/a.pdf", pdf("a"));
    await two.end();
    expect(fates()).toEqual(["a/ waiting"]);
    await three.end();
    expect(router.uploads()).toMatchObject([{ status: "deposited", articles: [{ files: ["a.xml", "a.pdf"] }] }]);
  });

  test("an upload that breaks off leaves nothing, nor does the rest of its folder", async () => {
    const { port, fates, deposits } = await start();
    const session = await connect(port);
    await session.begin("whole-but-open.zip", ZIP);
    await session.mkdir("b");
    await session.writeFile("b/b.xml", jats("b"));
    await session.begin("b/b.pdf");
    session.client.destroy();
    await vi.waitFor(() => expect(fates()).toEqual(["b/ broken-off"]));
    expect([deposits(), await (await connect(port)).ls()]).toEqual([0, []]);
  });

  test("a client that goes before its close is answered harms nothing", async () => {
    const { port, fates } = await start();
    const session = await connect(port, { algorithms: { compress: ["zlib@openssh.com", "none"] } });
    session.close(await session.begin("a.zip", ZIP)).catch(() => {});
    session.client.end();
    await vi.waitFor(() => expect(fates()).toEqual(["a.zip deposited"]));
    expect(await (await connect(port)).ls()).toEqual([]);
  });

  test("OpenSSH's extension renames too", async () => {
    const { port, fates } = await start();
    const { writeFile, posixRename } = await connect(port);
    await writeFile("upload", ZIP);
    await posixRename("upload", "ä.zip");
    expect(fates()).toEqual(["ä.zip deposited"]);
  });

  test("a reset empties /xfer and the list", async () => {
    const { port, router } = await start();
    const session = await connect(port);
    await session.writeFile("a.part", ZIP);
    router.reset();
    expect([router.uploads(), await session.ls()]).toEqual([[], []]);
  });
});

describe("limits", () => {
  test("a file that is too large is refused, even by its offset", async () => {
    const { port, router } = await start({ limits: { package_bytes: 10_000 } });
    const { open, write, close, ls } = await connect(port);
    const handle = await open("a.zip", "w");
    await expect(write(handle, ZIP, 0, 10, 9999)).rejects.toThrow("package_bytes");
    await expect(close(handle)).rejects.toThrow("package_bytes");
    expect([await ls(), router.uploads()]).toMatchObject([[], [{ status: "refused" }]]);
  });

  test("waiting and open files count against memory until they go", async () => {
    const { port } = await start({ limits: { memory_bytes: 100_000, upload_idle_seconds: 1 } });
    const bytes = Buffer.alloc(60_000);
    const [one, two] = [await connect(port), await connect(port)];
    await one.writeFile("a.part", bytes);
    await expect(two.writeFile("b.part", bytes)).rejects.toThrow("memory_bytes");
    await one.unlink("a.part");
    await one.begin("stalls.part", bytes);
    await expect(two.writeFile("b.part", bytes)).rejects.toThrow("memory_bytes");
    await once(one.client, "close");
    await two.writeFile("b.part", bytes);
  });
});
