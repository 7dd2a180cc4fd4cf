import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { expect, test, vi } from "vitest";
import { ROOT, run, serve } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";
import { repositoryAccount, stubRepository } from "../sword/support.js";
import { article, connect, jats, keygen, pdf, sftp, zipOf } from "./support.js";

async function serveSftp(...flags) {
  const server = await serve("--count", "0", "--sftp-port", "0", ...flags);
  await vi.waitFor(() => expect(server.output.stdout).toContain("Try: "));
  const [, port, fingerprint] = /SFTP is on port (\d+), with the host key (\S+)/.exec(server.output.stdout);
  async function kill() {
    server.child.kill("SIGKILL");
    await server.closed;
  }
  return { ...server, port: Number(port), fingerprint, kill };
}

test.for([[[]], [["--as-deployed"]]])(
  "a zip of two articles goes in by sftp, and out as two OPUS packages %j",
  async ([flags]) => {
    const repository = await stubRepository();
    const folder = scratchFolder({ "issue.zip": zipOf({ ...article("a", "first/"), ...article("b", "second/") }) });
    const accounts = [
      { id: "publisher", role: "publisher", ssh_keys: [readFileSync(await keygen(join(folder, "id")), "utf8")] },
      repositoryAccount({ collection: repository.collection }, { wants: ["OPUS4Zip"] }),
    ];
    writeFileSync(join(folder, "config.json"), JSON.stringify({ accounts }));
    const { port, output } = await serveSftp("--config", join(folder, "config.json"), "--routing", "instant", ...flags);

    expect(await sftp(port, folder, ["put issue.zip"])).toMatchObject({ code: 0 });
    await vi.waitFor(() => expect(repository.requests).toHaveLength(2), 15_000);
    for (const [index, name] of ["a", "b"].entries()) {
      const files = unzipSync(repository.requests[index].body);
      expect(Object.keys(files)).toEqual([`${name}.pdf`, "opus.xml"]);
      expect(strFromU8(files["opus.xml"])).toMatch(new RegExp(`<opusDocument.*>10.5555/${name}<`, "s"));
    }
    const env = { ...process.env, no_proxy: "*" };
    expect(await run("sh", ["-c", /^ {2}curl .*/m.exec(output.stdout)[0]], { env })).toMatchObject({ code: 0 });
  },
);

test("whatever was acknowledged outlives kill -9, and the host key a reset too", async () => {
  const data = ["--data", join(scratchFolder(), "router.db")];
  const first = await serveSftp(...data);
  await fetch(`${first.origin}/_fake/reset`, { method: "POST" });
  const before = await connect(first.port);
  await before.writeFile("a.zip", zipOf(article("a")));
  await before.writeFile("b.zip.part", zipOf(article("b")));
  for (const name of "cd") {
    await before.mkdir(name);
    await before.writeFile(`${name}/${name}.xml`, jats(name));
  }
  await before.writeFile("c/c.pdf", pdf("c"));
  await before.begin("d/d.pdf");
  await before.begin("e.zip");
  await first.kill();

  const second = await serveSftp(...data);
  const after = await connect(second.port);
  expect([second.fingerprint, await after.ls()]).toEqual([first.fingerprint, ["b.zip.part"]]);
  await after.rename("b.zip.part", "b.zip");
  const { items } = await (await fetch(`${second.origin}/_fake/uploads`)).json();
  expect(items.map(({ name, status, articles }) => [name, status, articles.map(({ doi }) => doi)])).toEqual([
    ["a.zip", "deposited", ["10.5555/a"]],
    ["c/", "deposited", ["10.5555/c"]],
    ["d/", "broken-off", []],
    ["b.zip", "deposited", ["10.5555/b"]],
  ]);
});

test("without ssh2, --sftp-port says what to install, and validate --sftp works", async () => {
  const folder = scratchFolder({
    "package.json": readFileSync(join(ROOT, "package.json")),
    "a.zip": zipOf(article("a")),
  });
  cpSync(join(ROOT, "dist"), join(folder, "dist"), { recursive: true, filter: (path) => !path.endsWith("dist/types") });
  mkdirSync(join(folder, "node_modules"));
  for (const name of readdirSync(join(ROOT, "node_modules")).filter((one) => one !== "ssh2")) {
    symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name));
  }
  const cli = (...args) => run(process.execPath, ["dist/cli.js", ...args], { cwd: folder });
  expect(await cli("serve", "--port", "0", "--sftp-port", "0")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("npm install ssh2"),
  });
  expect(await cli("validate", "--sftp", "a.zip")).toMatchObject({ code: 0 });
});
