import type { Client } from "../http/client.js";
import { joinBytes, json } from "../http/payloads.js";
import { withValues } from "../json.js";
import { second, sleep } from "../time.js";
import type { Files } from "../zip.js";
import {
  type Article,
  essentialsOf,
  makeArticle,
  makeRoutable,
  nowhere,
  type PackedArticle,
  pack,
  randomBytes,
} from "./articles.js";
import { deposits } from "./deposits.js";
import type { Fact } from "./fact.js";
import { type Deposit, depositFlags, type ListDeposit, send, sendList, sendPackage } from "./sending.js";

// Each is a little past a limit that proxies, frameworks or database columns have by default.
const largeFileBytes = 6_000_000;
const authorCount = 260;
const titleLength = 1100;
export const longListLength = 130;

const crowdSize = 4;

/** Numbers and strings that do not survive being made into each other, into keys of an object, or into a truth value. */
const awkwardIds = [7, "7", "007", 0, -1, 2.5, 2 ** 53 - 1, "null", "__proto__", " a,b ", "试验/𠮷", "x".repeat(300)];

/** Several scripts and planes, a combining accent, and what JSON, HTML, URLs, SQL and templates treat specially. */
const phrase = `试验 𠮷𝛼 🧪 اختبار परीक्षण e\u0301 ﬁ² <i>p</i> < 0.05 &amp; "it's" C:\\new 100%25 a+b $1 {x}`;

/** Deposits as large, as long and as simultaneous as real ones. Only the first three are routable. */
export interface Demanding {
  /** A package of many files, whose last author is the repository's and whose first is the other repository's. */
  shared: Deposit<PackedArticle>;
  large: Deposit<PackedArticle>;
  /** Metadata with every field and long text in many. Only its last author matches. */
  long: Deposit;
  /** Packages that were sent at the same moment as those three. */
  crowd: Deposit<PackedArticle>[];
  sparse: Deposit;
  lists?: { long: ListDeposit; awkward: ListDeposit };
}

export const sharedSurnames = ["Firstwright", "Ñandú-O’Test", "Samplewright"];

export const demanding: Fact<Demanding> = {
  flags: depositFlags,
  async load({ api, fact }) {
    await fact(deposits);
    // In a later second than those, so that the feed's order shows which were routed first.
    const pause = sleep(Math.min(api.settings.waitMs, second));
    const shared = await pack(api, await makeRoutable(api), (files) => share(api, files));
    const large = await pack(api, await makeRoutable(api), (files) =>
      files.set("data.bin", randomBytes(largeFileBytes)),
    );
    const long = await lengthened(api, await makeRoutable(api));
    const strays = await Promise.all(Array.from({ length: crowdSize }, async () => pack(api, await makeArticle(api))));
    const sparse = await makeArticle(api);
    const essentials = essentialsOf(api, sparse);
    await pause;

    const sent = await Promise.all([
      send(api, shared, shared.asBarePackage),
      sendPackage(api, large),
      send(api, long, long.asMetadata, long.metadata),
      Promise.all(strays.map((stray) => sendPackage(api, stray))),
    ]);
    return {
      shared: sent[0],
      large: sent[1],
      long: sent[2],
      crowd: sent[3],
      sparse: await send(api, sparse, json(essentials), essentials),
      lists: api.has("lists") ? await sendLists(api) : undefined,
    };
  },
};

function share(api: Client, files: Files): void {
  const places = [api.settings.otherAffiliation ?? nowhere.affiliation, nowhere.affiliation];
  const escaped = (text: string): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const authors = places.map(
    (_, index) => `<contrib contrib-type="author">
      <name><surname>${sharedSurnames[index]}</surname><given-names>Ade</given-names></name>
      <xref ref-type="aff" rid="other${index}"/></contrib>`,
  );
  const affiliations = places.map(
    (place, index) => `<aff id="other${index}"><institution>${escaped(place)}</institution></aff>`,
  );
  const doctype =
    '<!DOCTYPE article PUBLIC "-//NLM//DTD JATS (Z39.96) Journal Archiving and Interchange DTD v1.3 20210610//EN" "JATS-archivearticle1-3.dtd">';
  const jats = new TextDecoder()
    .decode(files.get("article.xml"))
    .replace("<article ", `${doctype}\n<article `)
    .replace("<contrib-group>", (tag) => tag + authors.join(""))
    .replace("</contrib-group>", (tag) => affiliations.join("") + tag);
  files.delete("article.xml");
  files.set("jwe-2025-0041.v2.xml", new TextEncoder().encode(jats));
  files.set("Supplement 1 (Zoë).pdf", joinBytes([files.get("article.pdf") ?? new Uint8Array(), randomBytes(16)]));
  files.set("README", new Uint8Array());
  for (let figure = 1; figure <= 24; figure++) files.set(`figure-${figure}.tif`, randomBytes(40));
}

async function lengthened(api: Client, article: Article): Promise<Article> {
  const { author, everyField, titleField, unusualAuthors, validatedExtras } = api.dialect;
  let serial = 0;
  // The end of each text is its own, so that one that was cut short or swapped is seen to be.
  const text = (length: number): string => {
    const words = Array.from(phrase.concat(" ").repeat(Math.ceil(length / phrase.length) + 1));
    // A server that decodes each chunk by itself cannot miss every three-byte character of a run this long.
    const run = length > 10_000 ? "试验".repeat(23_000) : "";
    return `${words.slice(0, length).join("").trim()}${run} ${article.token}-${++serial}`;
  };
  const authors = Array.from({ length: authorCount }, (_, index) => {
    const last = index === authorCount - 1 ? [`Samplecraft, ${article.affiliation}, Sampleby`] : [];
    return author(`Zoë ${index}`, text(4), [`${nowhere.affiliation} ${text(index === 0 ? 2100 : 30)}`, ...last]);
  });
  const accepts = async (): Promise<boolean> =>
    (await api.post("/validate", "publisher", json(withValues((await makeArticle(api)).metadata, validatedExtras))))
      .isSuccess;
  const metadata = withValues(article.metadata, {
    ...everyField(text),
    ...(Object.keys(validatedExtras).length > 0 && (await accepts()) && validatedExtras),
    [titleField]: `${article.title} ${text(titleLength)}`,
    "metadata.author": authors.toSpliced(1, unusualAuthors.length, ...unusualAuthors),
  });
  return { ...article, metadata, asMetadata: json(metadata) };
}

async function sendLists(api: Client): Promise<Demanding["lists"]> {
  const entriesFor = (ids: unknown[]): Promise<[unknown, Article][]> =>
    Promise.all(ids.map(async (id): Promise<[unknown, Article]> => [id, await makeArticle(api)]));
  const serials = Array.from({ length: longListLength }, (_, index) => index + 1);
  return {
    long: await sendList(api, await entriesFor(serials)),
    awkward: await sendList(api, await entriesFor(awkwardIds)),
  };
}
