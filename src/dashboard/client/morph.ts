/** Says which nodes must be neither removed nor rewritten. */
export type IsInUse = (node: Node) => boolean;

const idOf = (node: Node): string => (node instanceof Element ? node.id : "");

function copyAttributes(current: Element, next: Element): void {
  for (const name of new Set([...current.getAttributeNames(), ...next.getAttributeNames()])) {
    const value = next.getAttribute(name);
    // What is unfolded is the reader's choice.
    if (name === "open" || value === current.getAttribute(name)) continue;
    if (value === null) current.removeAttribute(name);
    else current.setAttribute(name, value);
  }
}

/** Makes `current` look like `next`. A node that stays is never moved, as that would lose its focus and selection. */
export function morph(current: Node, next: Node, isInUse: IsInUse): void {
  if (current.isEqualNode(next) || current instanceof HTMLOutputElement) return;
  if (!(current instanceof Element && next instanceof Element)) {
    if (!isInUse(current)) current.nodeValue = next.nodeValue;
    return;
  }
  copyAttributes(current, next);
  const unused: Node[] = [...current.childNodes];
  const discard = (nodes: Node[]): void => {
    for (const node of nodes) if (!isInUse(node)) current.removeChild(node);
  };
  for (const wanted of [...next.childNodes]) {
    const fits = (node: Node): boolean => node.nodeName === wanted.nodeName && idOf(node) === idOf(wanted);
    const place = unused.findIndex(fits);
    // Only an id is reason enough to pass over a node that has one.
    if (place < 0 || (!idOf(wanted) && unused.slice(0, place).some(idOf))) {
      current.insertBefore(wanted, unused[0] ?? null);
      continue;
    }
    discard(unused.splice(0, place));
    morph(unused.shift() as Node, wanted, isInUse);
  }
  discard(unused);
}
