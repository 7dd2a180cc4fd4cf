import { InputError } from "../model/errors.js";

/** Whether `phrase` counts where it stands in `text`. It may look only at the characters beside it, and the text's ends. */
export type Test = (text: string, phrase: string) => boolean;

export interface Search {
  test: Test;
  /** Whether the answer for this pair still matters. */
  isWanted(text: string, phrase: string): boolean;
  /** Called with the end of a place where the phrase counts. */
  found(text: string, phrase: string, end: number): void;
}

/** A longer text is tested only around each place where a phrase stands. */
const LONGEST_WHOLE = 500;
const CONTEXT = 4;
/** In characters tested. Only phrases that repeat one another, in text that repeats them, come near it. */
const EFFORT = { least: 1_000_000, perCharacter: 20, most: 30_000_000, perStep: 4 };

/**
 * Finds many phrases in many texts, by Aho and Corasick's method. The time grows with the sum of their lengths, not the
 * product: thousands of authors can meet thousands of names.
 */
export class PhraseFinder {
  private readonly phrases: string[];
  // A state is the start of some phrase: that of its parent, and one more character. State 0 is the empty start.
  private readonly parents: Int32Array;
  private readonly codes: Uint16Array;
  /** The longest shorter ending of each state that is a state too. */
  private readonly fallbacks: Int32Array;
  /** The longest ending of each state, itself included, that is a whole phrase. */
  private readonly endings: Int32Array;
  private readonly phraseAt = new Map<number, string>();
  /** A hash table of the states, by parent and character. */
  private readonly slots: Int32Array;

  constructor(phrases: string[]) {
    this.phrases = [...new Set(phrases)].filter(Boolean);
    const size = 1 + lengthOf(this.phrases);
    [this.parents, this.fallbacks, this.endings] = [new Int32Array(size), new Int32Array(size), new Int32Array(size)];
    this.codes = new Uint16Array(size);
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(size * 1.5)));
    this.build();
  }

  search(texts: string[], { test, isWanted, found }: Search): void {
    let effort = Math.min(EFFORT.most, EFFORT.least + EFFORT.perCharacter * lengthOf(texts));
    const settled = new Set<number>();
    for (const text of this.phrases.length > 0 ? texts : []) {
      const isWhole = text.length <= LONGEST_WHOLE;
      if (settled.size > 0) settled.clear();
      let state = 0;
      for (let end = 1; end <= text.length; end++) {
        state = this.step(state, text.charCodeAt(end - 1));
        for (
          let at = this.endings[state] as number;
          at > 0;
          at = this.endings[this.fallbacks[at] as number] as number
        ) {
          effort -= EFFORT.perStep;
          if (effort < 0) throw tooCostly();
          if (settled.has(at)) continue;
          const phrase = this.phraseAt.get(at) as string;
          const passage = isWanted(text, phrase) ? (isWhole ? text : around(text, end - phrase.length, end)) : "";
          effort -= passage.length;
          const counts = passage !== "" && test(passage, phrase);
          if (counts) found(text, phrase, end);
          if (counts || isWhole || passage === "") settled.add(at);
        }
      }
    }
  }

  /** A character of every phrase at a time, so that each state's fallback, which is shorter, is there before it. */
  private build(): void {
    let count = 1;
    const growing = this.phrases
      .map((phrase) => ({ phrase, state: 0 }))
      .sort((a, b) => b.phrase.length - a.phrase.length);
    for (let depth = 0; growing.length > 0; depth++) {
      for (const one of growing) {
        const code = one.phrase.charCodeAt(depth);
        const slot = this.slotOf(one.state, code);
        if (this.slots[slot] === 0) {
          const fallback = depth === 0 ? 0 : this.step(this.fallbacks[one.state] as number, code);
          this.parents[count] = one.state;
          this.codes[count] = code;
          this.fallbacks[count] = fallback;
          this.endings[count] = this.endings[fallback] as number;
          this.slots[slot] = count++;
        }
        one.state = this.slots[slot] as number;
      }
      for (let last = growing.at(-1); last?.phrase.length === depth + 1; last = growing.at(-1)) {
        this.endings[last.state] = last.state;
        this.phraseAt.set(last.state, last.phrase);
        growing.pop();
      }
    }
  }

  /** Where the state with this parent and character is, or would be put. */
  private slotOf(parent: number, code: number): number {
    const { slots, parents, codes } = this;
    const mixed = Math.imul(parent ^ Math.imul(code, 0x85ebca6b), 0x9e3779b1);
    for (let slot = (mixed ^ (mixed >>> 15)) & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const state = slots[slot] as number;
      if (state === 0 || (parents[state] === parent && codes[state] === code)) return slot;
    }
  }

  private step(from: number, code: number): number {
    for (let state = from; ; state = this.fallbacks[state] as number) {
      const next = this.slots[this.slotOf(state, code)] as number;
      if (next > 0 || state === 0) return next;
    }
  }
}

export const lengthOf = (texts: string[]): number => texts.reduce((sum, text) => sum + text.length, 0);

/** A stretch of text with its neighbours. Where it is cut it gets a word character, so that the cut is no ending. */
function around(text: string, start: number, end: number): string {
  const [from, to] = [Math.max(0, start - CONTEXT), end + CONTEXT];
  return `${from > 0 ? "_" : ""}${text.slice(from, to)}${to < text.length ? "_" : ""}`;
}

export function tooCostly(): InputError {
  return new InputError({
    kind: "too-costly",
    message:
      "The matching parameters turn up too often inside the text that they are compared with. Use longer parameters that do not repeat one another, or shorter text.",
  });
}
