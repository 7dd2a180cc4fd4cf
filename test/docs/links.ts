import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const proseOf = (page) => readFileSync(page, "utf8").replace(/^```.*?^```/gms, "");

/** As GitHub makes them. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

function leadsSomewhere(page, link) {
  const [path, anchor] = link.split("#");
  const target = path ? join(dirname(page), path) : page;
  return existsSync(target) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

/** How many links the manual in a folder has to its own files, and which of them miss a file or a heading. */
export function linksIn(root) {
  const pages = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)].filter((page) =>
    page.endsWith(".md"),
  );
  const links = pages.flatMap((page) =>
    [...proseOf(join(root, page)).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => [page, link]),
  );
  return { count: links.length, broken: links.filter(([page, link]) => !leadsSomewhere(join(root, page), link)) };
}
