const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/gs;

/** RFC 8187's `UTF-8'en'caf%C3%A9`. */
function extended(value: string): string | undefined {
  const [, charset = "", text] = /^(utf-8|iso-8859-1)'[\w-]*'(.*)$/i.exec(value) ?? [];
  try {
    return text && (/^u/i.test(charset) ? decodeURIComponent(text) : unescape(text));
  } catch {
    return undefined;
  }
}

/** What follows the first `;` of a header such as Content-Type, by names in lower case. */
export function parametersOf(header: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const [, written = "", quoted, bare = ""] of header.matchAll(PARAMETER)) {
    const name = written.toLowerCase();
    // Any other backslash is from a Windows path.
    const value = quoted?.replace(/\\(["\\])/g, "$1") ?? bare.trim();
    const exact = name.endsWith("*") ? extended(value) : undefined;
    if (exact) parameters.set(name.slice(0, -1), exact);
    else if (!parameters.has(name)) parameters.set(name, value);
  }
  return parameters;
}
