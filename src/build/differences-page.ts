import type { Difference, Topic } from "../apis/quirk.js";
import { differences } from "../differences.js";
import { serviceNames, serviceTitles } from "../model/services.js";

const HEADINGS: Record<Topic, string> = {
  access: "Using a key",
  feeds: "Harvesting a feed",
  output: "Reading a notification",
  content: "Downloading a package",
  requests: "Sending a request",
  validation: "Validating",
  packages: "Depositing a package",
  routing: "Reaching repositories",
  config: "Setting matching parameters",
  sftp: "Uploading by SFTP",
  sword: "Receiving by SWORD",
};

/** A client that follows the documents meets these first, or loses data by them. */
const WORST = [
  "feed-newest-first",
  "licence-required",
  "content-type-exact",
  "conversions-on-request",
  "key-required-everywhere",
  "since-by-day",
  "v3-validate-forbidden",
  "duplicates-dropped",
];

const all = [...new Map(serviceNames.flatMap((name) => differences[name]).map((one) => [one.id, one])).values()];

function serverOf({ id }: Difference): string {
  const [only, second] = serviceNames.filter((name) => differences[name].some((one) => one.id === id));
  return only && !second ? serviceTitles[only] : "Both";
}

function table(list: Difference[]): string {
  const rows = list
    .map((one) => [`\`${one.id}\`${one.unobserved ? " †" : ""}`, serverOf(one), one.documented, one.deployed])
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |\n`);
  return `| Quirk | Server | Documented | Deployed |\n|---|---|---|---|\n${rows.join("")}`;
}

/** The manual's page with its tables of quirks made afresh. Its prose is edited in the page itself. */
export function withQuirkTables(page: string): string {
  const others = all
    .filter(({ id }) => !WORST.includes(id))
    .sort((a, b) => serverOf(a).localeCompare(serverOf(b), "en"));
  const stray = others.find(({ topic }) => !topic);
  if (stray) throw new Error(`The quirk ${stray.id} has no topic.`);
  const lists = new Map([
    ["The few that break most clients", WORST.flatMap((id) => all.filter((one) => one.id === id))],
  ]);
  for (const [name, title] of Object.entries(HEADINGS))
    lists.set(
      title,
      others.filter(({ topic }) => topic === name),
    );
  return [...lists].reduce((text, [title, list]) => {
    const section = new RegExp(`(?<=^## ${title}\\n\\n)(\\|.*\\n)*`, "m");
    if (!section.test(text)) throw new Error(`The page has no heading "${title}".`);
    return text.replace(section, () => table(list));
  }, page);
}
