// A small input as a tree of parts that can be repeated.

export interface Part {
  name: string;
  pieces: Piece[];
  /** What stands between its copies. */
  between: string;
}
export type Piece = string | Part;

/** Stands for the number of the copy, so that ids and names can differ and still meet one another. */
export const NUMBER = "№";

export const part = (name: string, pieces: Piece[], between = ""): Part => ({ name, pieces, between });

/** Every element, attribute value and text. */
export function xmlParts(xml: string): Piece[] {
  const open = [part("", [])];
  const add = (...pieces: Piece[]) => open.at(-1).pieces.push(...pieces);
  for (const [token, slash, name] of xml.matchAll(/<(\/?)([\w:-]+)[^>]*>|<[!?][^>]*>|[^<]+/g)) {
    const path = open.slice(-2).map((one) => one.name.split("/").at(-1));
    if (!name)
      add(token.trim() ? part(`${path.join("/")}/${JSON.stringify(token.slice(0, 12))}`, [token], " ") : token);
    else if (slash) open.pop().pieces.push(token);
    else {
      const where = `${path.at(-1)}/${name}`;
      const pieces = token.split(/(?<==")([^"]*)(?=")/);
      const attribute = (index) => `${where}@${/([\w:-]+)="$/.exec(pieces[index - 1])[1]}`;
      const element = part(
        where,
        pieces.map((piece, index) => (index % 2 ? part(attribute(index), [piece], " ") : piece)),
      );
      add(element);
      if (!token.endsWith("/>")) open.push(element);
    }
  }
  return open[0].pieces;
}

/** Every item of a list, and every string. */
export function jsonParts(value: unknown, path = ""): Piece[] {
  const joined = (items: Piece[][]) => items.flatMap((item, index) => (index > 0 ? [",", ...item] : item));
  if (typeof value === "string") return ['"', part(`${path}""`, [JSON.stringify(value).slice(1, -1)], " "), '"'];
  if (Array.isArray(value))
    return ["[", ...joined(value.map((item) => [part(`${path}[]`, jsonParts(item, `${path}[]`), ",")])), "]"];
  if (typeof value !== "object") return [JSON.stringify(value)];
  const members = Object.entries(value).map(([key, member]) => [`"${key}":`, ...jsonParts(member, `${path}.${key}`)]);
  return ["{", ...joined(members), "}"];
}

export function partsIn(pieces: Piece[]): Part[] {
  return pieces.flatMap((piece) => (typeof piece === "string" ? [] : [piece, ...partsIn(piece.pieces)]));
}

export interface Growth {
  parts: Part[];
  /** How many characters each of them grows to. */
  characters: number;
  /** Whether the copies differ, or are all the same. */
  numbered: boolean;
  /** Whether a text's copies are run together into one word. */
  glued: boolean;
}

/** The input with some parts repeated. Only the first copy of a part holds grown ones, so sizes add and do not multiply. */
export function grow(pieces: Piece[], growth: Growth): string {
  const plain = (piece: Piece): string => (typeof piece === "string" ? piece : piece.pieces.map(plain).join(""));
  const render = (piece: Piece): string => {
    if (typeof piece === "string") return piece.replaceAll(NUMBER, "0");
    const first = piece.pieces.map(render).join("");
    if (!growth.parts.includes(piece)) return first;
    const copy = plain(piece);
    const between = growth.glued ? piece.between.replace(" ", "") : piece.between;
    const copies = [first];
    for (let size = 0; size < growth.characters; size += copies.at(-1).length + between.length || 1)
      copies.push(copy.replaceAll(NUMBER, growth.numbered ? `${copies.length}` : "0"));
    return copies.join(between);
  };
  return pieces.map(render).join("");
}
