const [QUOTE, COMMA, COLON, BACKSLASH] = [0x22, 0x2c, 0x3a, 0x5c];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

/** Enough for a hundred ordinary notifications. */
const ROOM = 2 ** 19;

/** The text before a list's items, and after them. */
export interface Ends {
  head: string;
  tail: string;
}

type ListWriter = (ends: Ends, items: Iterable<object>, stringify: (item: object) => string) => Generator<Uint8Array>;

/** The buffers are constants of a closure, and never grow, so that the compiler can build them into the loops. */
function createWriter(): ListWriter {
  const encoder = new TextEncoder();
  // It is emptied before each piece is handed over. What is written past its end is lost, but still counted.
  const bytes = new Uint8Array(ROOM);
  const standsForItself = new Uint8Array(2 ** 16).fill(1, 0x20, 0x80);
  standsForItself[QUOTE] = 0;
  standsForItself[BACKSLASH] = 0;

  // Each of these writes at a position, and gives the next.
  function writeText(text: string, at: number): number {
    const { read, written } = encoder.encodeInto(text, bytes.subarray(at));
    return read < text.length ? ROOM + 1 : at + written;
  }

  const writeNatively = (value: unknown, at: number): number => writeText(JSON.stringify(value) ?? "null", at);

  function writeString(value: string, start: number): number {
    // V8 has many shapes of string. Said like this, it does not look up `length` and `charCodeAt` for each of them.
    const text = `${value}`;
    const { length } = text;
    if (start + length > ROOM) return ROOM + 1;
    let at = start;
    bytes[at++] = QUOTE;
    for (let index = 0; index < length; index++) {
      const code = String.prototype.charCodeAt.call(text, index);
      if (standsForItself[code] === 1) {
        bytes[at++] = code;
        continue;
      }
      if (code < 0x80 || (code >= 0xd800 && code < 0xe000)) return writeNatively(text, start);
      if (code < 0x800) bytes[at++] = 0xc0 | (code >> 6);
      else {
        bytes[at++] = 0xe0 | (code >> 12);
        bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
      }
      bytes[at++] = 0x80 | (code & 0x3f);
    }
    bytes[at++] = QUOTE;
    return at;
  }

  function write(value: unknown, start: number): number {
    if (start > ROOM) return start;
    if (typeof value === "string") return writeString(value, start);
    if (typeof value !== "object" || value === null) return writeNatively(value, start);
    const isList = Array.isArray(value);
    // Each item is written after a comma, and the first comma then becomes the bracket.
    let at = start;
    if (isList) {
      for (let index = 0; index < value.length; index++) {
        bytes[at] = COMMA;
        at = write(value[index], at + 1);
      }
    } else {
      for (const name in value) {
        const member = (value as Record<string, unknown>)[name];
        if (member === undefined) continue;
        bytes[at] = COMMA;
        at = writeString(name, at + 1);
        bytes[at++] = COLON;
        at = typeof member === "string" ? writeString(member, at) : write(member, at);
      }
    }
    if (at === start) return writeNatively(value, start);
    bytes[start] = isList ? OPEN_LIST : OPEN_OBJECT;
    bytes[at] = isList ? CLOSE_LIST : CLOSE_OBJECT;
    return at + 1;
  }

  return function* ({ head, tail }, items, stringify) {
    let at = 0;
    let before = head;
    for (const item of items) {
      const text = stringify === JSON.stringify ? undefined : stringify(item);
      const start = writeText(before, at);
      const end = text === undefined ? write(item, start) : writeText(text, start);
      if (end > ROOM) {
        yield bytes.slice(0, at);
        yield encoder.encode(before + (text ?? stringify(item)));
      }
      at = end > ROOM ? 0 : end;
      before = ",";
    }
    const last = before === "," ? tail : head + tail;
    const end = writeText(last, at);
    yield bytes.slice(0, end > ROOM ? at : end);
    if (end > ROOM) yield encoder.encode(last);
  };
}

/**
 * A list of plain data as JSON in UTF-8: in one piece if it is of an ordinary size, and otherwise an item or a few at a
 * time, so that no string need hold it all. It does the work of `JSON.stringify` itself, which is quicker than encoding
 * that text, since one name outside Latin-1 makes V8 build all of it with two bytes to a character.
 */
export const jsonPieces = createWriter();
