import { spawn } from "node:child_process";
import { once } from "node:events";
import { promisify } from "node:util";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import ssh2 from "ssh2";
import { onTestFinished } from "vitest";
import { samplePackage } from "../../src/index.js";
import { run } from "../support/command.js";

const DOCTYPE =
  '<!DOCTYPE article PUBLIC "-//NLM//DTD JATS (Z39.96) Journal Publishing DTD v1.3 20210610//EN" "JATS-journalpublishing1-3.dtd">';
const SAMPLE = strFromU8(unzipSync(samplePackage("v1", { doi: "10.5555/NAME" }).zip)["article.xml"]).replace(
  /<!DOCTYPE[^>]*>/,
  "",
);

export const bareJats = (name) => SAMPLE.replaceAll("10.5555/NAME", `10.5555/${name}`);
export const jats = (name) => bareJats(name).replace("<article", `${DOCTYPE}\n<article`);
export const pdf = (name) => `%PDF-1.4 ${name}`;

/** An article's two files, with names that start with `prefix`. */
export const article = (name, prefix = "") => ({
  [`${prefix}${name}.xml`]: jats(name),
  [`${prefix}${name}.pdf`]: pdf(name),
});

export const zipOf = (files) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(
        Object.entries(files).map(([name, one]) => [name, typeof one === "string" ? strToU8(one) : one]),
      ),
    ),
  );

/** A session through ssh2's client, whose methods give promises. */
export async function connect(port, credentials = {}) {
  const client = new ssh2.Client();
  onTestFinished(() => void client.destroy());
  client.connect({ host: "127.0.0.1", port, username: "publisher", password: "publisher-key", ...credentials });
  await once(
    client.on("error", () => {}),
    "ready",
  );
  client.setNoDelay(true);
  const sftp = await promisify(client.sftp).call(client);
  const methods = [
    "open",
    "write",
    "close",
    "mkdir",
    "rmdir",
    "rename",
    "unlink",
    "stat",
    "readdir",
    "readFile",
    "writeFile",
    "symlink",
  ];
  const session = Object.fromEntries(methods.map((name) => [name, promisify(sftp[name]).bind(sftp)]));
  return {
    ...session,
    client,
    /** Some clients ask for this without its being offered. */
    posixRename(from, to) {
      sftp._extensions["posix-rename@openssh.com"] = "1";
      return promisify(sftp.ext_openssh_rename).call(sftp, from, to);
    },
    ls: async (path = ".") => (await session.readdir(path)).map(({ filename }) => filename).sort(),
    /** Writes part of a file, and leaves it open. */
    async begin(path, bytes = Buffer.from("part")) {
      const handle = await session.open(path, "w");
      await session.write(handle, bytes, 0, bytes.length, 0);
      return handle;
    },
    async end() {
      sftp.end();
      await once(sftp, "close");
    },
  };
}

export const OPENSSH = [
  "-F",
  "/dev/null",
  "-o",
  "NoHostAuthenticationForLocalhost=yes",
  "-o",
  "IdentitiesOnly=yes",
  "-o",
  "IdentityAgent=none",
  "-o",
  "BatchMode=yes",
];

/** Makes a key pair at `path`, and gives the path of its public half. */
export async function keygen(path, type = "ed25519") {
  await run("ssh-keygen", ["-q", "-t", type, ...(type === "rsa" ? ["-b", "2048"] : []), "-N", "", "-f", path]);
  return `${path}.pub`;
}

/** Runs commands with OpenSSH's `sftp`, from `folder`, where the private key is `id`. */
export async function sftp(port, folder, commands) {
  const child = spawn("sftp", [...OPENSSH, "-i", "id", "-P", `${port}`, "-b", "-", "publisher@127.0.0.1"], {
    cwd: folder,
  });
  child.stdin.end(commands.join("\n"));
  const [[code], ...streams] = await Promise.all([
    once(child, "close"),
    child.stdout.toArray(),
    child.stderr.toArray(),
  ]);
  return { code, output: streams.flat().join("") };
}
