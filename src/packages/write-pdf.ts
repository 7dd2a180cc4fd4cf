import { WINDOWS_1252_EXTRAS } from "../text/decode.js";

const PAGE = { width: 595, height: 842, margin: 64 };
const TITLE = { font: "Bold", size: 16, leading: 22, columns: 50 };
const BODY = { font: "Plain", size: 11, leading: 16, columns: 80 };

/**
 * A small PDF: a title, then each of `lines` wrapped, on as many pages as they need. No font is embedded, so characters
 * outside Windows-1252 are drawn without their accents or as "?"; copying and text extraction give the true text.
 */
export function writePdf({ title, lines }: { title: string; lines: string[] }): Uint8Array<ArrayBuffer> {
  const pages = layOut(title, lines);
  const font = (name: string) => `<< /Type /Font /Subtype /Type1 /BaseFont /${name} /Encoding /WinAnsiEncoding >>`;
  const pageNumber = (index: number) => 6 + 2 * index;
  return serialise([
    "<< /Type /Catalog /Pages 3 0 R >>",
    `<< /Title ${unicodeString(title)} /Producer (fakerouter) >>`,
    `<< /Type /Pages /Count ${pages.length} /Kids [${pages.map((_, index) => `${pageNumber(index)} 0 R`).join(" ")}] >>`,
    font("Helvetica"),
    font("Helvetica-Bold"),
    ...pages.flatMap((content, index) => [
      `<< /Type /Page /Parent 3 0 R /MediaBox [0 0 ${PAGE.width} ${PAGE.height}] ` +
        `/Resources << /Font << /Plain 4 0 R /Bold 5 0 R >> >> /Contents ${pageNumber(index) + 1} 0 R >>`,
      `<< /Length ${content.length} >>\nstream\n${content}\nendstream`,
    ]),
  ]);
}

/** The content stream of each page. */
function layOut(title: string, lines: string[]): string[] {
  const pages: string[] = [];
  let content = "";
  let y = PAGE.height - PAGE.margin;
  for (const [index, paragraph] of [title, "", ...lines].entries()) {
    const { font, size, leading, columns } = index === 0 ? TITLE : BODY;
    for (const row of wrap(paragraph, columns)) {
      if (y - leading < PAGE.margin) {
        pages.push(content);
        content = "";
        y = PAGE.height - PAGE.margin;
      }
      y -= leading;
      if (row) content += `BT /${font} ${size} Tf ${PAGE.margin} ${y} Td ${show(row)} ET\n`;
    }
  }
  return [...pages, content];
}

function wrap(paragraph: string, usualColumns: number): string[] {
  // Capitals are about half as wide again as ordinary text.
  const capitals = (paragraph.match(/\p{Lu}/gu)?.length ?? 0) / (paragraph.length || 1);
  const columns = Math.floor(usualColumns / (1 + capitals / 2));
  const row = new RegExp(`\\S.{0,${columns - 1}}(?= |$)|\\S{${columns}}`, "gu");
  return (
    paragraph
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim()
      .match(row) ?? [""]
  );
}

function show(row: string): string {
  const drawn = `(${row.replace(/[^ -~]|[()\\]/gu, (character) => `\\${glyph(character).toString(8).padStart(3, "0")}`)}) Tj`;
  return /[^ -\xFF]/.test(row) ? `/Span << /ActualText ${unicodeString(row)} >> BDC ${drawn} EMC` : drawn;
}

function glyph(character: string): number {
  const extra = WINDOWS_1252_EXTRAS.indexOf(character);
  if (extra >= 0) return 0x80 + extra;
  const codes = [character, character.normalize("NFD"), "?"].map((form) => form.charCodeAt(0));
  return codes.find((code) => code <= 0xff) as number;
}

function unicodeString(text: string): string {
  const units = text.replace(/\p{Cs}/gu, "\uFFFD").split("");
  return `<FEFF${units.map((unit) => unit.charCodeAt(0).toString(16).padStart(4, "0")).join("")}>`;
}

/** Every object is ASCII, so offsets in the string are offsets in the file. */
function serialise(objects: string[]): Uint8Array<ArrayBuffer> {
  let body = "%PDF-1.5\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(body.length).padStart(10, "0")} 00000 n \n`;
    body += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R /Info 2 0 R >>\nstartxref\n${body.length}\n%%EOF\n`;
  return new TextEncoder().encode(body + table + trailer);
}
