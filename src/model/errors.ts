/** Something wrong with, or worth saying about, a user's input. */
export interface Finding {
  /** A whole sentence that names the thing, the cause and the way out. It reads well without the members below. */
  message: string;
  /** The sort of fault, such as `unknown-field`. Code goes by this, never by the sentence. */
  kind?: string;
  /** The path of the field, such as `metadata.author[0].name`. */
  field?: string;
  /** The file inside a package. */
  file?: string;
  line?: number;
}

/** Input that cannot be used. */
export class InputError extends Error {
  readonly findings: Finding[];

  constructor(cause: string | Finding | Finding[]) {
    const findings = typeof cause === "string" ? [{ message: cause }] : [cause].flat();
    super(findings.map(({ message }) => message).join(" "));
    this.name = "InputError";
    this.findings = findings;
  }
}

/** The router could not keep what it was given, through no fault of the input. */
export class StorageError extends Error {
  override name = "StorageError";
}
