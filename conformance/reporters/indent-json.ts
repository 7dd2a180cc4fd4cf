/** Deeper levels share a margin, so that a run of brackets cannot swell the text. */
const deepest = 12;

/**
 * Lays out text that begins as JSON does, and leaves any other alone. It works on tokens, since an excerpt may end
 * anywhere, and parsing would hide repeated members and round long numbers.
 */
export function indentJson(text: string): string {
  if (!/^\s*(\{\s*"|\[\s*["{[\d])/.test(text)) return text;
  let depth = 0;
  const newLine = (): string => `\n${"  ".repeat(Math.max(0, Math.min(depth, deepest)))}`;
  return text.replace(/"(?:[^"\\]|\\.)*"?|\{\s*\}|\[\s*\]|[{}[\],:]|\s+/gs, (token) => {
    if (token === "{" || token === "[") depth++;
    if (token === "}" || token === "]") depth--;
    if (/^[{[,]$/.test(token)) return token + newLine();
    if (/^[}\]]$/.test(token)) return newLine() + token;
    return token === ":" ? ": " : token.trim();
  });
}
