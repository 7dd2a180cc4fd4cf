import type { Loss } from "../../model/loss.js";

/** Something in a well-formed article on which the real server fails. */
export type Failure = Pick<Loss, "kind" | "cause" | "remedy" | "file" | "line">;

export const sentenceOf = ({ file, line, cause, remedy }: Failure): string =>
  `${file}, line ${line}: ${cause} ${remedy}`;
