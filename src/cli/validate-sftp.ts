import { createRuntime } from "../create-runtime.js";
import type { Upload } from "../http/control/control.js";
import { InputError } from "../model/errors.js";
import { rehearseUpload } from "../sftp/rehearse.js";
import { type BehaviourFlags, behaviourOptions } from "./behaviour-options.js";
import { plain } from "./plain.js";
import { conclude } from "./validate/report.js";
import type { Row } from "./validate/summary.js";

const MOST_FILES = 10;

const VERDICTS: Record<Upload["status"], string> = {
  deposited: "It would be deposited whole.",
  "partly-deposited": "Only part of it would be deposited.",
  refused: "Nothing would be deposited.",
  "broken-off": "Nothing would be deposited.",
  waiting: "It would stay in /xfer.",
};

const rows = (label: string, texts: string[]): Row[] => texts.map((text) => [label, text]);

function articleRows(article: Upload["articles"][number]): Row[] {
  const { file, files, status, title, doi, repositories, notes, errors, issues } = article;
  const rest = files.length > MOST_FILES ? ` and ${files.length - MOST_FILES} more` : "";
  return [
    ["Article", [file, title?.replace(/\s+/g, " "), doi].filter(Boolean).join(", ")],
    ["  Files", files.slice(0, MOST_FILES).join(", ") + rest],
    ...rows("  Error", errors),
    ...rows("  Issue", issues),
    ...rows("  Goes to", status === "refused" ? [] : [repositories.join(", ") || "no repository"]),
    ...rows("  Note", notes),
  ];
}

function textOf({ name, status, errors, issues, lost, articles }: Upload): string {
  const all: Row[] = [
    ["Verdict", VERDICTS[status]],
    ...rows("Error", errors),
    ...lost.map(({ reason }): Row => ["Lost", reason]),
    ...rows("Issue", issues),
    ...articles.flatMap(articleRows),
  ];
  const lines = all.map(([label, text]) => `  ${label.padEnd(13)}${text}`);
  return [`${status === "deposited" ? "PASS" : "FAIL"} ${name}`, ...lines, ""].map(plain).join("\n");
}

/** `validate --sftp`: each path is one upload, and passes if all of it is deposited. */
export async function validateUploads(paths: string[], flags: BehaviourFlags & { json?: boolean }): Promise<void> {
  const runtime = createRuntime({ ...(await behaviourOptions(flags)), count: 0, routing: "instant" });
  const publisher = runtime.state.accounts.all().find(({ role, enabled }) => role === "publisher" && enabled);
  if (!publisher) throw new InputError("No account can upload. Add one with the role publisher to the configuration.");
  const uploads: Upload[] = [];
  const unreadable: { file: string; reason: string }[] = [];
  for (const file of paths) {
    runtime.state.reset();
    try {
      const found = await rehearseUpload(runtime, publisher, file);
      if (found.length === 0) unreadable.push({ file, reason: "it holds no files" });
      uploads.push(...found);
      if (!flags.json) for (const upload of found) console.log(textOf(upload));
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (!code && !(error instanceof InputError)) throw error;
      unreadable.push({ file, reason: code === "ENOENT" ? "there is no such file" : message.replace(/\.$/, "") });
    }
  }
  const passed = uploads.filter(({ status }) => status === "deposited").length;
  const articles = uploads.flatMap((upload) => upload.articles);
  const totals = {
    passed,
    failed: uploads.length - passed,
    accepted: articles.filter(({ notification }) => notification).length,
    routed: articles.filter(({ repositories }) => repositories.length > 0).length,
  };
  const mode = flags.asDeployed ? "as deployed" : runtime.quirks.length > 0 ? "with quirks" : "as documented";
  const closing = `${passed} passed, ${totals.failed} failed (SFTP, ${mode}). ${totals.routed} of ${totals.accepted} deposited would reach a repository.`;
  const report = flags.json ? JSON.stringify({ uploads, unreadable, totals }, undefined, 2) : closing;
  console.log(report.split("\n").map(plain).join("\n"));
  conclude(unreadable, totals);
}
