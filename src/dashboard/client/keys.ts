const STEPS: Record<string, number> = { j: 1, k: -1 };

/** `/` goes to the search box, and `j` and `k` move through the inbox. */
export function enableKeys(): void {
  document.addEventListener("keydown", (event) => {
    const { key, target, ctrlKey, metaKey, altKey } = event;
    if (ctrlKey || metaKey || altKey || (target as Element).matches("input, select, textarea")) return;
    const rows = [...document.querySelectorAll<HTMLElement>("a.whole-row")];
    const step = STEPS[key];
    const search = key === "/" ? document.querySelector<HTMLElement>("input[type=search]") : undefined;
    const next = step ? rows[rows.indexOf(target as HTMLElement) + step] : search;
    if (!next) return;
    event.preventDefault();
    next.focus();
  });
}
