import { prune } from "../../../model/prune.js";
import { childrenOf, findAll, type XmlElement } from "../../../packages/xml/element.js";
import { isValidating, type Quirk, quirk } from "../../quirk.js";

const EPMC_ROOTS = ["result", "resultList"];

/** In order of preference. */
const PUBLICATION_DATES: [attribute: string, value: string][] = [
  ["pub-type", "epub"],
  ["pub-type", "epub-ppub"],
  ["pub-type", "ppub"],
  ["date-type", "pub"],
];

const markupReader = (): Promise<typeof import("../../article-meta.js")> => import("../../article-meta.js");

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
    apply: (base) => ({
      async openPackage(zip, format, call) {
        const opened = await base.openPackage(zip, format, call);
        const { article, articleFile } = opened;
        if (!article || !articleFile) return opened;
        const { articleMetaOf, dateIn } = await markupReader();
        const date = preferredDate(await articleMetaOf(zip, articleFile, call.router.limits));
        const metadata = { ...article.metadata, publication_date: date && prune(dateIn(date)) };
        return { ...opened, article: { ...article, metadata } };
      },
    }),
  }),
  quirk({
    id: "validate-crashes-on-xml",
    documented: "A package needs a JATS file, and `/validate` takes the same request as `/notification`.",
    deployed:
      "Europe PMC's XML without JATS, and JATS with an empty `month`, can be sent, but `/validate` gives 500 for both.",
    apply: (base, { crash }) => ({
      chooseArticle(contents, zipName) {
        const epmc = contents.xml.find(({ root = "" }) => EPMC_ROOTS.includes(root));
        if (!epmc || contents.xml.some(({ article }) => article)) return base.chooseArticle(contents, zipName);
        return { articleFile: epmc.name, issues: [] };
      },
      async openPackage(zip, format, call) {
        const opened = await base.openPackage(zip, format, call);
        const { article, articleFile } = opened;
        if (!articleFile || !isValidating(call)) return opened;
        if (!article) crash(`${articleFile} is Europe PMC's XML, and there is no JATS. Add it.`);
        const meta = await (await markupReader()).articleMetaOf(zip, articleFile, call.router.limits);
        const empty = findAll(meta, ["month"]).find(({ children }) => children.length === 0);
        return empty ? crash(`${articleFile}, line ${empty.line}: a month is empty. Fill it in or remove it.`) : opened;
      },
    }),
  }),
];
