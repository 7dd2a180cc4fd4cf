import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const commands = ["chromium", "chromium-browser", "google-chrome"];

function findChromium(): string {
  if (process.env.CHROMIUM) return process.env.CHROMIUM;
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = commands.flatMap((command) => folders.map((folder) => join(folder, command))).find(existsSync);
  if (found) return found;
  throw new Error(`None of ${commands.join(", ")} is on PATH. Install one, or set CHROMIUM to a browser's path.`);
}

/** The system's Chromium, headless, and unable to reach anything but loopback. */
export function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath: findChromium(),
    args: [
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
      // A proxy would resolve names itself, and so get round the rule above.
      "--no-proxy-server",
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}
