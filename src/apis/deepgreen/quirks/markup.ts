import { collapseSpaces } from "../../../matching/words.js";
import type { Metadata, Person } from "../../../model/metadata.js";
import { prune } from "../../../model/prune.js";
import { childrenOf, findAll, type XmlElement, type XmlNode } from "../../../packages/xml/element.js";
import type { Behaviour } from "../../behaviour.js";
import { type Changes, isValidating, type Quirk, quirk } from "../../quirk.js";

const EPMC_ROOTS = ["result", "resultList"];

/** In order of preference. */
const PUBLICATION_DATES: [attribute: string, value: string][] = [
  ["pub-type", "epub"],
  ["pub-type", "epub-ppub"],
  ["pub-type", "ppub"],
  ["date-type", "pub"],
];

const NOT_AFFILIATION = ["label", "sup", "sub", "institution-id"];

type MarkupReader = typeof import("../../article-meta.js");

const markupReader = (): Promise<MarkupReader> => import("../../article-meta.js");

/** Changes what was read from a package's JATS, in the light of how its `article-meta` is marked up. */
function revising(
  base: Behaviour,
  change: (metadata: Metadata, meta: XmlElement | undefined, reader: MarkupReader) => Partial<Metadata>,
): Changes {
  return {
    sending: {
      async openPackage(zip, format, call) {
        const opened = await base.sending.openPackage(zip, format, call);
        const { article, articleFile } = opened;
        if (!article || !articleFile) return opened;
        const reader = await markupReader();
        const meta = await reader.articleMetaOf(zip, articleFile, call.state.limits);
        const metadata = { ...article.metadata, ...change(article.metadata, meta, reader) };
        return { ...opened, article: { ...article, metadata } };
      },
    },
  };
}

function spaced(node: XmlNode): string {
  if (typeof node === "string") return node;
  return NOT_AFFILIATION.includes(node.name) ? "" : node.children.map(spaced).join(" ");
}

function preferredDate(meta: XmlElement | undefined): XmlElement | undefined {
  const dates = childrenOf(meta, "pub-date");
  const [typed] = PUBLICATION_DATES.flatMap(([name, value]) => dates.filter((date) => date.attributes[name] === value));
  return typed ?? (dates.length === 1 ? dates[0] : undefined);
}

export const markupQuirks: Quirk[] = [
  quirk({
    id: "publication-date-by-pub-type",
    documented: "Nothing says which of an article's dates is the publication date.",
    deployed:
      'It is the `pub-date` whose `pub-type` is `epub`, `epub-ppub` or `ppub`, however vague; then the one with `date-type="pub"`; then the only one.',
    apply: (base) =>
      revising(base, (_, meta, { dateIn }) => {
        const date = preferredDate(meta);
        return { publication_date: date && prune(dateIn(date)) };
      }),
  }),
  quirk({
    id: "affiliation-parts-spaced",
    documented: "An affiliation is a line of text.",
    deployed:
      "Its tagged parts are joined by spaces alone, so `Ice Office, Fen College` can become `Ice Office , Fen College`, which a name with the comma does not match.",
    apply: (base) =>
      revising(base, ({ author, contributor }, meta, { lineIn }) => {
        const lines = new Map(findAll(meta, ["aff"]).map((aff) => [lineIn(aff), collapseSpaces(spaced(aff))]));
        const respaced = (person: Person): Person => ({
          ...person,
          affiliations: person.affiliations?.map((one) => ({ ...one, raw: lines.get(one.raw) || one.raw })),
        });
        return { author: author?.map(respaced), contributor: contributor?.map(respaced) };
      }),
  }),
  quirk({
    id: "validate-crashes-on-xml",
    documented: "A package needs a JATS file, and `/validate` takes the same request as `/notification`.",
    deployed:
      "Europe PMC's XML without JATS, and JATS with an empty `month`, can be sent, but `/validate` gives 500 for both.",
    wraps: ["xml-read-strictly"],
    apply: (base, { crash }) => ({
      sending: {
        chooseArticle(contents, zipName) {
          const epmc = contents.xml.find(({ root = "" }) => EPMC_ROOTS.includes(root));
          if (!epmc || contents.xml.some(({ article }) => article))
            return base.sending.chooseArticle(contents, zipName);
          return { articleFile: epmc.name, issues: [] };
        },
        async openPackage(zip, format, call) {
          const opened = await base.sending.openPackage(zip, format, call);
          const { article, articleFile } = opened;
          if (!articleFile || !isValidating(call)) return opened;
          if (!article) crash(`${articleFile} is Europe PMC's XML, and there is no JATS. Add it.`);
          const meta = await (await markupReader()).articleMetaOf(zip, articleFile, call.state.limits);
          const empty = findAll(meta, ["month"]).find(({ children }) => children.length === 0);
          return empty
            ? crash(`${articleFile}, line ${empty.line}: a month is empty. Fill it in or remove it.`)
            : opened;
        },
      },
    }),
  }),
];
