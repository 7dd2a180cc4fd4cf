import type { LivePage } from "./live.js";
import { ask, filledFields, messageOf } from "./server.js";

const COPIED_MS = 1500;

function header(line: string): [string, string] {
  const colon = line.indexOf(":");
  if (colon < 1) throw new Error(`"${line}" is not a header. Write each on a line of its own, as Name: value.`);
  return [line.slice(0, colon).trim(), line.slice(colon + 1).trim()];
}

/** By a field's `data-as`, or else its type. */
const READERS: Record<string, (text: string) => unknown> = {
  number: Number,
  query: (text) => Object.fromEntries(new URLSearchParams(text)),
  headers: (text) => Object.fromEntries(text.split(/\s*\n\s*/).map(header)),
};

/** The fields that a form shows, as JSON. The field `...` holds JSON of its own, which is spread. */
function bodyOf(form: HTMLFormElement, submitter: HTMLElement | null): string {
  const members = filledFields(form, submitter).flatMap(([name, text]): [string, unknown][] => {
    if (name === "...") return Object.entries(JSON.parse(text));
    const field = form.querySelector(`[name="${name}"]`) as HTMLInputElement;
    if (!field.checkVisibility()) return [];
    const kind = field.dataset.as ?? field.type;
    return [[name, kind === "typed" ? field.value : (READERS[kind]?.(text) ?? text)]];
  });
  return JSON.stringify(Object.fromEntries(members));
}

async function act(form: HTMLFormElement, submitter: HTMLElement | null, page: LivePage): Promise<void> {
  const { method, done = "", confirm: question } = form.dataset;
  const output = form.querySelector("output");
  if (!output || form.ariaBusy || (question && !confirm(question))) return;
  for (const earlier of document.querySelectorAll("output")) earlier.value = "";
  form.ariaBusy = "true";
  try {
    await ask(form.action, { method, body: method === "POST" ? bodyOf(form, submitter) : undefined });
    const section = form.closest<HTMLElement>("[tabindex]");
    await page.refresh();
    if (!form.isConnected) section?.focus({ preventScroll: true });
    Object.assign(output, { className: "good", value: done });
  } catch (error) {
    Object.assign(output, { className: "bad", value: messageOf(error) });
  } finally {
    form.ariaBusy = null;
  }
}

async function copy(button: HTMLElement): Promise<void> {
  const source = document.getElementById(button.dataset.copyFrom ?? "") ?? button.previousElementSibling;
  if (!source) return;
  button.dataset.label ??= button.textContent;
  try {
    await navigator.clipboard.writeText(source.textContent);
    button.textContent = "Copied";
    setTimeout(() => Object.assign(button, { textContent: button.dataset.label }), COPIED_MS);
  } catch {
    // Browsers keep the clipboard from a page that is served over plain HTTP from another machine.
    getSelection()?.selectAllChildren(source);
  }
}

/** Sends forms to the control API, and makes the copy buttons work. */
export function enableActions(page: LivePage): void {
  document.addEventListener("submit", (event) => {
    const form = event.target as HTMLFormElement;
    if (!form.dataset.method) return;
    event.preventDefault();
    void act(form, event.submitter, page);
  });
  document.addEventListener("click", ({ target }) => {
    const button = (target as Element).closest<HTMLElement>("[data-copy-from]");
    if (button) void copy(button);
  });
}
