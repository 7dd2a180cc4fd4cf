/** A whole number below `bound`. */
export type Random = (bound: number) => number;

/** Mulberry32, so that a seed always gives the same inputs. */
export function seededRandom(seed: number): Random {
  let state = seed;
  return (bound) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * bound);
  };
}

export const pick = <T>(random: Random, items: T[]): T => items[random(items.length)];

/** One to four edits. `tokens` are pieces of the format, which reach further into a reader than random bytes do. */
export function mutateBytes(original: Uint8Array, tokens: string[], random: Random): Buffer {
  let bytes = Buffer.from(original);
  for (let edits = 1 + random(4); edits > 0; edits--) {
    const at = random(bytes.length + 1);
    const from = random(bytes.length + 1);
    const splice = (removed: number, added: Uint8Array) =>
      Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
    const token = Buffer.from(pick(random, tokens), "latin1");
    bytes = pick(random, [
      () => splice(1, Buffer.of(random(256))),
      () => splice(1, Buffer.of(bytes[at] ^ (1 << random(8)))),
      () => splice(1 + random(40), Buffer.of()),
      () => splice(0, bytes.subarray(from, from + random(200))),
      () => splice(0, token),
      () => splice(token.length, token),
      // Long repeats show up work that grows faster than the input.
      () => splice(0, Buffer.alloc(token.length * (random(30) ? 2 : 20_000), token)),
      () => (random(4) ? bytes : bytes.subarray(0, at)),
    ])();
  }
  return bytes;
}

/** Moves, renames, repeats and refills whole elements, so that the XML mostly stays well-formed. */
export function mutateElements(original: string, texts: string[], random: Random): string {
  let xml = original;
  const anyElement = () => {
    const {
      0: tag,
      1: name,
      index: start,
    } = pick(random, [...xml.matchAll(/<([a-z][\w:-]{0,40})[^<>]{0,300}>/g)].slice(1)) ?? {};
    const closing = tag?.endsWith("/>") ? -1 : xml.indexOf(`</${name}>`, start);
    if (!tag || closing < 0) return { name, tag: "", start: start ?? 0, content: "", whole: tag ?? "" };
    return {
      name,
      tag,
      start,
      content: xml.slice(start + tag.length, closing),
      whole: xml.slice(start, closing + name.length + 3),
    };
  };
  for (let edits = 1 + random(6); edits > 0 && xml.length < 200_000; edits--) {
    const [target, other] = [anyElement(), anyElement()];
    const refilled = (content: string) => (target.tag ? `${target.tag}${content}</${target.name}>` : content);
    const times = (piece: string) => piece.repeat(random(30) ? 2 : Math.floor(200_000 / (piece.length + 1)));
    const replacement = pick(random, [
      () => "",
      () => target.content,
      () => times(target.whole),
      () => other.whole + target.whole,
      () => refilled(other.whole + target.content),
      () => refilled(times(pick(random, texts)) + pick(random, texts)),
      () => (other.tag ? `${other.tag}${target.content}</${other.name}>` : ""),
      () => target.whole.replace(/="[^"]*"/, pick(random, ['=""', '="constructor"', '="__proto__"', '="a1 a2"'])),
    ])();
    xml = xml.slice(0, target.start) + replacement + xml.slice(target.start + target.whole.length);
  }
  return xml;
}
