import { type Finding, InputError } from "../../../model/errors.js";
import type { Limits } from "../../../model/limits.js";
import { articleIn, type XmlFile } from "../../../packages/read-jats.js";
import type { PackageContents } from "../../../packages/read-package.js";
import { lineFault } from "../../../validation/remark.js";
import type { Chosen } from "../../behaviour.js";
import { withinLimits } from "./article.js";

/** What the real server skips before the root. It takes each item to end at its first `>`. */
const PROLOG = /^(?:\xEF\xBB\xBF)?[ \t\r\n]*(?:<[?!][^>]*>[ \t\r\n]*)*/;
const ROOT = /^<article[ >]/;

/** The first bytes as one character each, cut where the real server expects the root. */
function openingOf({ head }: XmlFile): { prolog: string; rest: string } {
  const text = new TextDecoder("latin1").decode(head);
  const prolog = PROLOG.exec(text)?.[0] ?? "";
  return { prolog, rest: text.slice(prolog.length) };
}

const isChosen = (file: XmlFile): boolean => /\.xml$/i.test(file.name) && ROOT.test(openingOf(file).rest);

function whyUnseen(file: XmlFile): string {
  const { prolog, rest } = openingOf(file);
  if (!/\.xml$/i.test(file.name)) return "its name does not end in .xml. Rename it";
  if (file.head.subarray(0, 4).includes(0)) return "it is in UTF-16. Save it as UTF-8";
  if (file.tree?.tag !== "article") return `its root is <${file.tree?.tag ?? file.root}>. Make it a plain <article>`;
  if (rest.startsWith("<article")) return "<article is followed by a line break or a tab. Put a space there";
  if (/<!DOCTYPE[^>]*\[/.test(prolog)) return "its DOCTYPE declares something in square brackets. Remove that part";
  return "a comment or instruction before <article> has a > in it. Remove it";
}

/** What a strict parser stops at. The real server then parses the file again, leniently. */
function lapsesIn({ name, faults, namedEntities, liberties }: XmlFile): Finding[] {
  const at = (kind: string, line: number, why: string): Finding => lineFault(name, line, why, kind);
  return [
    ...faults,
    ...namedEntities.map(({ entity, line }) =>
      at("undeclared-entity", line, `&${entity}; is not declared. Write the character itself, or its number`),
    ),
    ...liberties
      .filter(({ kind }) => kind === "undeclared-prefix")
      .map(({ kind, what, line }) =>
        at(kind, line, `the prefix ${what}: is not declared. Add xmlns:${what} to <article>`),
      ),
  ];
}

/** The file that the real Publications Router takes for the article; undefined if nobody would find one. */
export async function chooseFile(contents: PackageContents, limits: Limits): Promise<Chosen> {
  const chosen = contents.xml.find(isChosen);
  if (!chosen) {
    const unseen = contents.xml.find(({ article }) => article);
    if (!unseen) return undefined;
    const message = `Publications Router finds no JATS file. It does not recognise ${unseen.name}, because ${whyUnseen(unseen)}.`;
    throw new InputError({ kind: "jats-not-recognised", file: unseen.name, line: unseen.tree?.line, message });
  }
  const isStrict = lapsesIn(await contents.parse(chosen)).length === 0;
  const xml = await contents.parse(chosen, { asDeclared: isStrict });
  const article = withinLimits(xml.name, () => articleIn(xml, limits));
  if (!article) throw new InputError(xml.faults);
  return { xml, article, articleFile: xml.name, issues: [...contents.issues, ...article.doubts, ...lapsesIn(xml)] };
}
