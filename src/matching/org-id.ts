const SCHEMES = [
  ["ror", "ROR"],
  ["isn", "ISNI"],
  ["grid", "GRID"],
  ["crossref", "CROSSREF"],
  ["rin", "RINGGOLD"],
] as const;

/** An organisation's id as `TYPE:value`, from `label: value` or a URL; undefined if its scheme is not known. */
export function canonicalOrgId(text: string): string | undefined {
  const compact = text.replace(/\s+/g, "").toLowerCase();
  const [label = "", ...rest] = compact.replace(/^https?:\/\/([^/]*)/, "$1:").split(":");
  const scheme = SCHEMES.find(([hint]) => label.includes(hint))?.[1];
  const value = rest.join(":").split("/").findLast(Boolean);
  return scheme && value && `${scheme}:${value}`;
}
