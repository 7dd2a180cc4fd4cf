import { errorPage, type Reply } from "../apis/reply.js";
import { displayName, doiOf } from "../model/metadata.js";
import type { RouterState } from "../router/state.js";
import { firstPage } from "../seed/article-package.js";
import { PUBLISHER_SITE } from "../seed/plan.js";
import { escapeXml } from "../text/escape-xml.js";
import { decode } from "./match-operation.js";

/** The pages that seeded notifications link to, so that those links resolve without a network. */
export function publisherPage(state: RouterState, path: string): Reply {
  const [id = "", file] = path.slice(PUBLISHER_SITE.length + 1).split("/");
  const { submission } = state.findAnywhere(decode(id)) ?? {};
  if (!submission?.links?.some(({ url }) => url === path)) return errorPage(404, "The publisher has no such page.");
  const { metadata } = submission;
  if (file) return { status: 200, headers: { "content-type": "application/pdf" }, body: firstPage(metadata) };
  const text = (value = ""): string => escapeXml(value);
  const body = `<!doctype html>
<html lang="en">
<meta name="viewport" content="width=device-width">
<title>${text(metadata.article?.title)}</title>
<body style="font: 18px/1.5 Georgia, serif; max-width: 42em; margin: 3em auto; padding: 0 1em">
<p>${text(metadata.journal?.title)}, doi:${text(doiOf(metadata))}</p>
<h1>${text(metadata.article?.title)}</h1>
<p>${text(metadata.author?.map(displayName).join(", "))}</p>
<p>${text(metadata.article?.abstract)}</p>
<p><a href="${text(id)}/article.pdf">PDF</a></p>
<p><small>An invented article, served by fakerouter.</small></p>
`;
  return { status: 200, headers: { "content-type": "text/html; charset=utf-8" }, body };
}
