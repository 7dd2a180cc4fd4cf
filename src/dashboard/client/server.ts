/** The text of the router's answer. A refusal is thrown, in the router's own words where it gives them. */
export async function ask(url: string, init?: RequestInit): Promise<string> {
  const response = await fetch(url, init).catch(() => {
    throw new Error("The router did not answer. Is it still running?");
  });
  if (response.ok) return response.text();
  const refusal: { error?: string } = await response.json().catch(() => ({}));
  throw new Error(refusal.error ?? `The router answered ${response.status}.`);
}

export const parseHtml = (html: string): Document => new DOMParser().parseFromString(html, "text/html");

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : `${error}`);

/** The fields of a form that have a value. */
export function filledFields(form: HTMLFormElement, submitter?: HTMLElement | null): [string, string][] {
  return [...new FormData(form, submitter)].flatMap(([name, value]): [string, string][] =>
    typeof value === "string" && value.trim() ? [[name, value.trim()]] : [],
  );
}
