/** Something that we read, but that a strict parser refuses or reads otherwise. */
export interface Liberty {
  kind:
    | "space-before-declaration"
    | "undeclared-prefix"
    | "namespace-not-uri"
    | "non-ascii-name"
    | "unknown-encoding"
    | "not-declared-encoding"
    | "legacy-read-otherwise";
  line: number;
  /** The prefix, namespace, name or declared encoding. */
  what: string;
}

const URI = /^[\w.~:/?#[\]@!$&'()*+,;=%-]*$/;

/** Follows the namespace prefixes that are in scope, and notes the first liberty of each kind in a file's names. */
export class NameChecker {
  readonly liberties: Liberty[] = [];
  private readonly prefixes = new Set(["xml", "xmlns"]);
  private readonly scopes: { prefix: string; depth: number }[] = [];
  /** The prefixes on the attributes of the tag being read, which a later attribute may yet declare. */
  private awaited: string[] = [];

  attribute(name: string, value: string, depth: number, line: number): void {
    const colon = name.indexOf(":");
    if (name.startsWith("xmlns") && !(URI.test(value) && (value || colon < 0)))
      this.note("namespace-not-uri", value, line);
    if (colon < 0) return;
    const [prefix, local] = [name.slice(0, colon), name.slice(colon + 1)];
    if (!this.prefixes.has(prefix)) this.awaited.push(prefix);
    if (prefix !== "xmlns" || this.prefixes.has(local)) return;
    this.prefixes.add(local);
    this.scopes.push({ prefix: local, depth });
  }

  open(tag: string, line: number): void {
    if (/[^\w.-]/.test(tag)) {
      if (/[^\w.:-]/.test(tag)) this.note("non-ascii-name", tag, line);
      if (tag.includes(":")) this.require(tag.slice(0, tag.indexOf(":")), line);
    }
    if (this.awaited.length === 0) return;
    for (const prefix of this.awaited) this.require(prefix, line);
    this.awaited = [];
  }

  close(depth: number): void {
    while (this.scopes.length > 0 && this.scopes.at(-1)?.depth === depth)
      this.prefixes.delete(this.scopes.pop()?.prefix as string);
  }

  isDeclared(prefix: string): boolean {
    return this.prefixes.has(prefix);
  }

  private require(prefix: string, line: number): void {
    if (!this.prefixes.has(prefix)) this.note("undeclared-prefix", prefix, line);
  }

  private note(kind: Liberty["kind"], what: string, line: number): void {
    if (!this.liberties.some((liberty) => liberty.kind === kind)) this.liberties.push({ kind, line, what });
  }
}
