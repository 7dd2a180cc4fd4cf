const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };
const MARKUP_OR_FORBIDDEN = /[&<>"']|[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** Text made safe for an element or a quoted attribute. Characters that XML cannot hold at all are dropped. */
export function escapeXml(text: string): string {
  return text.replace(MARKUP_OR_FORBIDDEN, (character) => ESCAPES[character] ?? "");
}
