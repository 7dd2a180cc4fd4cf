import type { RouterState } from "./state.js";

/** A reader of what a topic's notes add up to. It applies each note once, and starts again after a reset. */
export function foldNotes<Sum, Note extends object>(
  topic: string,
  start: () => Sum,
  apply: (sum: Sum, note: Note) => void,
): (state: RouterState) => Sum {
  const folds = new WeakMap<object, { sum: Sum; applied: number }>();
  return (state) => {
    const notes = state.notes<Note>(topic);
    const fold = folds.get(notes) ?? { sum: start(), applied: 0 };
    folds.set(notes, fold);
    while (fold.applied < notes.length) apply(fold.sum, notes[fold.applied++] as Note);
    return fold.sum;
  };
}
