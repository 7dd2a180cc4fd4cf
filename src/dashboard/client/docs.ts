import { ask, messageOf } from "./server.js";

declare const SwaggerUIBundle: (options: object) => unknown;

/** Starts Swagger UI, if this is its page. */
export function showDocs(): void {
  const domNode = document.getElementById("swagger");
  if (!domNode) return;
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const followScheme = (): boolean => document.documentElement.classList.toggle("dark-mode", dark.matches);
  dark.addEventListener("change", followScheme);
  followScheme();

  const { spec = "", server = "" } = domNode.dataset;
  // Only the browser knows the address by which it got here, and it may call no other.
  const servers = [{ url: new URL(server, location.href).href, description: "This server" }];
  const options = { domNode, validatorUrl: null, tryItOutEnabled: true, defaultModelsExpandDepth: 0 };
  addEventListener("DOMContentLoaded", () =>
    ask(spec)
      .then((text) => SwaggerUIBundle({ ...options, spec: { ...JSON.parse(text), servers } }))
      .catch((error) => domNode.replaceChildren(`The docs could not be loaded. ${messageOf(error)}`)),
  );
}
