import { setImmediate as yieldTurn } from "node:timers/promises";
import { zipSync } from "fflate";
import { versions } from "../apis/versions.js";
import type { Runtime } from "../http/runtime.js";
import type { Account } from "../model/config.js";
import { InputError } from "../model/errors.js";
import type { Notification } from "../model/notification.js";
import { type ApiName, serviceOf } from "../model/services.js";
import { DAY, SECOND } from "../model/time.js";
import { writePdf } from "../packages/write-pdf.js";
import { type SampleArticle, sampleArticle } from "../samples/article.js";
import { sampleNotification, samplePackage } from "../samples/index.js";
import { sampleJats } from "../samples/jats.js";
import { digestOf } from "./kept-files.js";

/** How an article differs from an ordinary one, which has a package, a DOI and a lapsed embargo. */
export type Oddity =
  | "expired"
  | "no-package"
  | "no-doi"
  | "no-embargo"
  | "publisher-link"
  | "moved"
  | "redirected"
  | "superseded"
  | "corrected"
  | "chained"
  | "extra-files";

export interface Article {
  oddity?: Oddity;
  /** Routed in the same second as the article before it. */
  tied?: boolean;
}

export interface Stocked extends Article {
  id: string;
  doi: string;
  /** Of its JATS, of its PDF, and then of any other files that are its own. */
  digests: string[];
  analysed: number;
  /** Routed after the client's first page, so that the client may leave it for its next run. */
  late: boolean;
}

export interface Supplier {
  runtime: Runtime;
  fetch(request: Request): Promise<Response>;
  publisher: Account;
  repository: Account;
  otherOrigin: string;
}

/** An ordinary article as the router holds it before routing. */
interface Model {
  doi: string;
  json: string;
}

/** Longer than any router keeps content. */
const EXPIRED_AGE = 100 * DAY;
const EMBARGO = { start: "2025-06-10T00:00:00Z", end: "2025-06-10T00:00:00Z", duration: 0 };

export const ordinary = (count: number): Article[] => Array.from({ length: count }, () => ({}));

const encoder = new TextEncoder();

/** An article, and the package that holds it. */
interface Manuscript {
  facts: SampleArticle;
  zip: Uint8Array<ArrayBuffer>;
  digests: string[];
}

/** Stored, not deflated: the client is waiting while hundreds are made. */
const zipOf = (files: Record<string, Uint8Array>): Uint8Array<ArrayBuffer> =>
  zipSync(files, { level: 0 }) as Uint8Array<ArrayBuffer>;

/** Some come before the article and some after, by name too, for a client that takes the first or last. None is XML. */
const withExtras = (files: Record<string, Uint8Array>): Record<string, Uint8Array> => ({
  "Figure 1 (final).TIF": encoder.encode("II*\0\0\0\0\0"),
  README: encoder.encode("These files go with a sample article.\n"),
  "appendix.pdf": writePdf({ title: "Appendix", lines: [] }),
  ...files,
  "supplement.pdf": writePdf({ title: "Supplementary methods", lines: [] }),
  "source-data.zip": zipOf({ "readings.csv": encoder.encode("depth,oxygen\n") }),
  "model.v2.nlogo": encoder.encode("to go end\n"),
  "notes.txt": new Uint8Array(),
});

/** `correctedDoi` is that of the article which this one corrects. */
function write({ repository }: Supplier, oddity: Oddity | undefined, correctedDoi?: string): Manuscript {
  const affiliation = repository.match?.name_variants?.[0];
  const sample = sampleArticle({ ...(affiliation && { affiliation }), ...(correctedDoi && { doi: correctedDoi }) });
  const facts = { ...sample, title: `A ${correctedDoi ? "corrected " : ""}sample article, ${sample.doi}` };
  const jats = sampleJats(facts);
  const xml = oddity === "no-doi" ? jats.replace(/<article-id pub-id-type="doi">.*?<\/article-id>/, "") : jats;
  const files = {
    "article.xml": encoder.encode(xml),
    "article.pdf": writePdf({ title: facts.title, lines: [facts.abstract] }),
  };
  const all = oddity === "extra-files" ? withExtras(files) : files;
  const own = Object.values({ ...files, ...all }).filter(({ length }) => length > 0);
  return { facts, zip: zipOf(all), digests: own.map(digestOf) };
}

function bodyOf(
  api: ApiName,
  { facts, zip }: Manuscript,
  oddity: Oddity | undefined,
  otherOrigin: string,
): RequestInit {
  const { doi, title, affiliation } = facts;
  const embargo = oddity === "no-embargo" ? undefined : EMBARGO;
  const link = { type: "fulltext", format: "application/pdf", url: `${otherOrigin}/publisher/article.pdf` };
  const links = oddity === "publisher-link" ? [link] : undefined;
  // DeepGreen as deployed takes little from the JATS, so the JSON says everything too.
  const json = sampleNotification(api, { doi, title, affiliation, links });
  const { metadata = {} } = json;
  // A model with an `article` has the embargo beside it. A flat one has it outside `metadata`.
  const [article, holder] = "article" in metadata ? [metadata.article ?? {}, metadata] : [metadata, json];
  Object.assign(holder, { embargo });
  if (oddity === "no-package") return { body: JSON.stringify(json), headers: { "content-type": "application/json" } };
  if (oddity === "no-doi") Reflect.deleteProperty(article, "identifier");
  const { body } = samplePackage(api, json);
  body.set("content", new Blob([zip], { type: "application/zip" }), "content.zip");
  return { body };
}

/** Deposits as a publisher would, so that the router reads the article with all of its quirks. */
async function deposit(
  supplier: Supplier,
  api: ApiName,
  manuscript: Manuscript,
  oddity?: Oddity,
): Promise<Notification> {
  // As deployed, a superseded version turns some deposits away.
  const via = versions[api].successor ?? api;
  const url = `http://localhost/api/${via}/notification?api_key=${encodeURIComponent(supplier.publisher.key)}`;
  const request = new Request(url, { method: "POST", ...bodyOf(via, manuscript, oddity, supplier.otherOrigin) });
  const response = await supplier.fetch(request);
  if (!response.ok) {
    throw new InputError(`The router refused a scenario's article with ${response.status}: ${await response.text()}`);
  }
  const { id } = (await response.json()) as { id: unknown };
  return supplier.runtime.state.find(serviceOf[api], `${id}`) as Notification;
}

/** Deposits an earlier article again under a new DOI. The client is waiting, and this spares reading each package. */
function reissue({ runtime, publisher }: Supplier, model: Model, { facts, zip }: Manuscript): Notification {
  const received: Notification = JSON.parse(model.json.replaceAll(model.doi, facts.doi));
  return runtime.state.deposit(received.service, publisher, [{ received, zip }])[0] as Notification;
}

/** Deposits articles and routes them a second apart, the first at `start`. It gives those that reach the repository. */
export async function stock(
  supplier: Supplier,
  api: ApiName,
  articles: Article[],
  { start, late }: { start: number; late: boolean },
): Promise<Stocked[]> {
  const { state } = supplier.runtime;
  const stocked: Stocked[] = [];
  let model: Model | undefined;
  let time = start - SECOND;
  for (const article of articles) {
    const { oddity, tied } = article;
    if (!tied) time += SECOND;
    // Content expires by when it was received, and feeds go by when it was routed, so any `since` finds it.
    state.setClock(oddity === "expired" ? time - EXPIRED_AGE : time);
    const corrects = oddity === "corrected" ? stocked.find((one) => one.oddity === "superseded") : undefined;
    const manuscript = write(supplier, oddity, corrects?.doi);
    const { facts, digests } = manuscript;
    const queued =
      model && !oddity ? reissue(supplier, model, manuscript) : await deposit(supplier, api, manuscript, oddity);
    if (!oddity) model ??= { doi: facts.doi, json: JSON.stringify(queued) };
    state.setClock(time);
    state.routeAll();
    const isDelivered = queued.routing?.targets.includes(supplier.repository.id);
    if (isDelivered) stocked.push({ ...article, id: queued.id, doi: facts.doi, digests, analysed: time, late });
    // Other scenarios may be timing their clients' retries.
    await yieldTurn();
  }
  return stocked;
}
