import type { LivePage } from "./live.js";
import { ask, filledFields, messageOf, parseHtml } from "./server.js";

const uploadForm = (): HTMLFormElement | null => document.querySelector("form#upload");

const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes("Files") ?? false;

function say(text: string, isProblem = false): void {
  const progress = document.getElementById("progress");
  if (progress) Object.assign(progress, { textContent: text, className: isProblem ? "notice bad" : "" });
}

/** The router would cut such an upload short, which a browser reports only as a broken connection. */
function checkSize(files: File[], { mostFiles, mostBytes }: DOMStringMap): void {
  if (files.length > Number(mostFiles)) {
    throw new Error(`The page takes ${mostFiles} files at a time. For more, run fakerouter validate on their folder.`);
  }
  if (files.reduce((sum, { size }) => sum + size, 0) > Number(mostBytes)) {
    throw new Error(
      `That is too much at once: the limit package_bytes is ${mostBytes}. Drop fewer files, or raise it under "limits" in the configuration.`,
    );
  }
}

async function send(path: string, form: HTMLFormElement, files: File[]): Promise<HTMLElement> {
  const body = new FormData();
  for (const file of files) body.append("file", file);
  const html = await ask(`${path}?${new URLSearchParams(filledFields(form))}`, { method: "POST", body });
  return parseHtml(html).body.firstElementChild as HTMLElement;
}

/** A browser cannot read a chosen file once it has been edited, so this keeps what was checked. */
async function snapshot(file: File): Promise<File> {
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error(`${file.name} cannot be read. If it is a folder, zip it or drop the files in it.`);
  });
  return new File([bytes], file.name);
}

/** Checks files that are dropped on any page or chosen on the deposit page, and deposits them when told to. */
export class Uploads {
  private files: File[] = [];
  /** Counts the checks, so that a slow one cannot overwrite a later one. */
  private turn = 0;

  constructor(private readonly page: LivePage) {}

  enable(): void {
    const { classList } = document.body;
    document.addEventListener("dragover", (event) => {
      if (!hasFiles(event) || document.getElementById("swagger")) return;
      event.preventDefault();
      classList.add("dragging");
    });
    document.addEventListener("dragleave", ({ relatedTarget }) => relatedTarget ?? classList.remove("dragging"));
    document.addEventListener("drop", (event) => {
      if (!hasFiles(event) || document.getElementById("swagger")) return;
      event.preventDefault();
      classList.remove("dragging");
      void this.check([...(event.dataTransfer?.files ?? [])]);
    });
    document.addEventListener("change", ({ target }) => {
      if (!uploadForm()?.contains(target as Node)) return;
      if (!(target instanceof HTMLInputElement)) return void this.check(this.files);
      void this.check([...(target.files ?? [])]);
      // Choosing the same file again, after fixing it, has to count as a change.
      target.value = "";
    });
    document.addEventListener("click", ({ target }) => void this.click(target as HTMLElement));
  }

  private async click(button: HTMLElement): Promise<void> {
    if (button.matches("[data-deposit]")) await this.deposit(button);
    if (button.matches("[data-deposit-all]")) {
      for (const one of document.querySelectorAll<HTMLElement>("[data-deposit]")) await this.deposit(one);
      const left = document.querySelectorAll("[data-deposit]").length;
      if (button.isConnected) say(left > 0 ? `${left} could not be deposited.` : "They are in the inbox.", left > 0);
      if (left === 0) button.remove();
    }
    if (button.matches("[data-sample]"))
      await this.check([new File([await (await fetch("./sample")).blob()], "sample.zip")]);
  }

  /** Files do not survive a navigation, so the deposit page is brought to them. */
  private async openPage(): Promise<HTMLFormElement> {
    const next = parseHtml(await ask("./deposit"));
    history.pushState(null, "", "./deposit");
    addEventListener("popstate", () => location.pathname.endsWith("/deposit") || location.reload());
    document.title = next.title;
    document.body.replaceChildren(...next.body.children);
    document.querySelector("noscript")?.remove();
    return uploadForm() as HTMLFormElement;
  }

  private async check(chosen: File[]): Promise<void> {
    if (chosen.length === 0) return;
    const turn = ++this.turn;
    try {
      const form = uploadForm() ?? (await this.openPage());
      const reports = document.getElementById("reports");
      reports?.replaceChildren();
      say(chosen.length === 1 ? `Checking ${chosen[0]?.name}…` : `Checking ${chosen.length} files…`);
      checkSize(chosen, form.dataset);
      const files = await Promise.all(chosen.map(snapshot));
      if (turn === this.turn) this.files = files;
      const result = await send("./rehearse", form, files);
      if (turn !== this.turn) return;
      reports?.replaceChildren(result);
      say(result.dataset.summary ?? "");
    } catch (error) {
      if (turn === this.turn) say(messageOf(error), true);
    }
  }

  private async deposit(button: HTMLElement): Promise<void> {
    const [form, receipt] = [uploadForm(), button.parentElement?.querySelector(".receipt")];
    if (!form || !receipt || !button.isConnected || button.ariaBusy) return;
    const files = button.dataset.deposit?.split(",").flatMap((place) => this.files[Number(place)] ?? []) ?? [];
    button.ariaBusy = "true";
    try {
      receipt.replaceChildren(await send("./deposit", form, files));
    } catch (error) {
      receipt.replaceChildren(
        Object.assign(document.createElement("p"), { className: "notice bad", textContent: messageOf(error) }),
      );
    }
    button.ariaBusy = null;
    const link = receipt.querySelector<HTMLElement>("[data-stored] a");
    if (link && document.activeElement === button) link.focus();
    if (link) button.remove();
    void this.page.refresh();
  }
}
