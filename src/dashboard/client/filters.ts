import type { LivePage } from "./live.js";
import { filledFields } from "./server.js";

const TYPING_PAUSE_MS = 200;

/** Applies filters as they are typed, and keeps them in the address so that it can be shared. */
export function enableFilters(page: LivePage): void {
  const form = document.querySelector<HTMLFormElement>("form[data-filters]");
  if (!form) return;
  let timer: number | undefined;
  const apply = (pause: number): void => {
    clearTimeout(timer);
    timer = window.setTimeout(async () => {
      const query = `${new URLSearchParams(filledFields(form))}`;
      history.replaceState(null, "", query ? `?${query}` : location.pathname);
      await page.refresh();
    }, pause);
  };
  form.addEventListener("input", ({ target }) => apply(target instanceof HTMLSelectElement ? 0 : TYPING_PAUSE_MS));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    apply(0);
  });
}
