import type { Difference, Topic } from "../apis/quirk.js";
import { differences } from "../differences.js";
import { serviceNames, serviceTitles } from "../model/services.js";

const INTRODUCTION = `# How the real servers differ from their documents

fakerouter follows the documents unless told otherwise. Each way in which a real server departs from them is a *quirk*,
which can be switched by its id. A dagger (†) marks one that was read in the server's source, but not seen on a running
copy. Publications Router is v3 and v4, and DeepGreen is v1. \`npm run docs:differences\` makes this page.`;

const SWITCHING = `## Switching quirks

| To get | Command line | Library |
|---|---|---|
| Every quirk | \`--as-deployed\` | \`createRouter({ asDeployed: true })\` |
| One quirk | \`--quirk feed-newest-first\` | \`createRouter({ quirks: { "feed-newest-first": true } })\` |
| All but one | \`--as-deployed --without-quirk html-401\` | \`createRouter({ asDeployed: true, quirks: { "html-401": false } })\` |
| The list | \`fakerouter quirks\` | |

Both flags can be repeated, or take ids separated by commas. An id that both servers have switches both.

Where a real server crashes, the fake answers 500 too. The header \`fakerouter-quirk\` then names the quirk, and the page
says what to change. Many of the refusals that a quirk causes have that header as well.`;

const EVIDENCE = `## Evidence

| Service | Source | Commit |
|---|---|---|
| Publications Router | [jisc-services/oa-PubRouter-App](https://github.com/jisc-services/oa-PubRouter-App), its final release | \`fa288c5\` |
| Its documents | [jisc-services/Public-Documentation](https://github.com/jisc-services/Public-Documentation) | \`16a55de\` |
| DeepGreen and its documents | [OA-DeepGreen/jper](https://github.com/OA-DeepGreen/jper) | \`e4782f2\` |
| Its SWORD sender | OA-DeepGreen/jper-sword-out | \`61888a8\` |
| Its libraries | OA-DeepGreen/magnificent-octopus, esprit and store | \`f0744ed\`, \`ebead66\`, \`5331e80\` |

Both servers were run privately from that source. \`test/recorded\` in the repository holds their answers, and the tests
replay them. The evidence has limits:

- The public services were never contacted. They may run other revisions or settings.
- A quirk without a dagger was observed in its main cases. Its rarer branches, such as the levels of a repeated DOI or
  the fallbacks in JATS, were often only read.
- Publications Router's support library could not be obtained, and was re-created. What depends on it is unknown, so the
  fake keeps to the documents there: the coercion of types, unusual spellings of dates, negative page numbers, and
  whether \`multipart/related\` is accepted. That \`since\` goes by the day was read in the source, but that a time after
  midnight loses the whole day was seen only with the substitute.
- DeepGreen ran on an in-memory substitute for Elasticsearch, so the feed's order and its limit of 10,000 follow from
  the queries that it sends. It was set to keep unmatched notifications, as its deployment template is.`;

const NOT_REPRODUCED = `## What is not reproduced

| Server | The real behaviour | The fake, and why |
|---|---|---|
| Both | Their own message wording | Has its own, which says how to mend the fault. It keeps the fragments that clients look for |
| Both | Validation fetches each link | Never fetches a URL from a deposit. v4 passes any link, and v1 gives the 500 that a working one gets |
| Both | No CORS headers | Sends them, so that a page can use it. A browser client that works here may be blocked in production |
| Both | Separate accounts, with random ids and keys | Shares its accounts, so \`/config\` in one API shows in the others. v1 lists ORCIDs and addresses first in \`author_ids\` |
| Publications Router | Names and domains are run as regular expressions, and a malformed one loses notifications | Compares them as text, so that no setting can stall it or lose data |
| Publications Router | A list's errors contain the caller's key | Never echoes a key |
| Publications Router | Ill-formed XML is recovered by libxml2 | Recovers it with its own parser, so what is read near the fault may differ |
| Publications Router | In auto-test mode each validation sends an e-mail, and so does a refused deposit | Sends no mail |
| Publications Router | \`filesandjats_jats.xml\` has only \`front\` and \`back\` | Serves the whole file. No link names it |
| Publications Router | A harvested copy of an article makes the next publisher's copy go through | Has no harvester |
| DeepGreen | Some callers can reach notifications that are not theirs | Follows the document, since clients must not rely on a gap in access control |
| DeepGreen | A string for a list is stored letter by letter, an empty language becomes \`aar\`, and an unknown key in \`/config\` gives 200 and spoils the record | Corrupts nothing: it makes a list of one, leaves the language out, and answers 400 |
| DeepGreen | JSONP and login cookies | Has neither. The JSONP is not valid JavaScript, and the cookie works on only two endpoints |
| DeepGreen | \`OPTIONS /validate\` needs a key, and downloads are chunked | Answers \`OPTIONS\` to anyone, and states every length, since its HTTP layer is the same for all APIs |
| DeepGreen | A METS record names a file exactly as the zip does | Percent-encodes \`%\`, \`#\`, \`?\`, \`:\` and square brackets in \`xlink:href\`, so that it is a valid reference. In a browser, records have no MD5 checksums |
| DeepGreen | Any number of authors each get every \`aff\` that has no id | Refuses a file in which that passes \`json_bytes\` |
| DeepGreen | The SFTP intake's schedule, its 150 files a run and \`xfer_processed/\`; publishers' deposits at \`/sword\`; the SWORD sender's 100-day look-back; \`deposit_*\` in a repository's feed | Has none of them. An upload is taken as soon as it is complete, and a notification pushed as soon as it is routed |
| DeepGreen | A licence needs a catalogue link, and a repository a library id | Takes both as given, and lists participants by account id |`;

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

function section(title: string, list: Difference[]): string {
  const rows = list
    .map((one) => [`\`${one.id}\`${one.unobserved ? " †" : ""}`, serverOf(one), one.documented, one.deployed])
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`);
  return [`## ${title}`, "", "| Quirk | Server | Documented | Deployed |", "|---|---|---|---|", ...rows].join("\n");
}

export function differencesPage(): string {
  const worst = section(
    "The few that break most clients",
    WORST.flatMap((id) => all.filter((one) => one.id === id)),
  );
  const others = all
    .filter(({ id }) => !WORST.includes(id))
    .sort((a, b) => serverOf(a).localeCompare(serverOf(b), "en"));
  const stray = others.find(({ topic }) => !topic);
  if (stray) throw new Error(`The quirk ${stray.id} has no topic.`);
  const topics = Object.entries(HEADINGS).map(([topic, title]) =>
    section(
      title,
      others.filter((one) => one.topic === topic),
    ),
  );
  return `${[INTRODUCTION, worst, SWITCHING, ...topics, EVIDENCE, NOT_REPRODUCED].join("\n\n")}\n`;
}
