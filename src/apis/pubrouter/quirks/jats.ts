import { InputError } from "../../../model/errors.js";
import type { JatsArticle } from "../../../model/jats-article.js";
import type { Affiliation, Licence, Metadata, Person } from "../../../model/metadata.js";
import { prune } from "../../../model/prune.js";
import { quote } from "../../../model/violations.js";
import { VERSIONS } from "../../../validation/value-rules.js";
import { type Quirk, quirk } from "../../quirk.js";
import { mergeAsDeployed } from "../real-merge.js";

const knownVersion = ({ article }: Metadata): string | undefined =>
  VERSIONS.includes(article?.version?.toUpperCase() ?? "") ? article?.version : undefined;

/** The licences that apply to the article's own version. */
function licencesForVersion({ metadata, licenceUses }: JatsArticle): Licence[] {
  const refuse = (fault: string): never => {
    throw new InputError({ field: "metadata.license_ref", message: `In the JATS, ${fault}.` });
  };
  const useOf = (licence: Licence): string | undefined => licenceUses?.get(licence)?.toUpperCase().replace("AAM", "AM");
  const licences = (metadata.license_ref ?? []).filter((licence) => licence.url && !useOf(licence)?.includes("TDM"));
  const uses = new Set(licences.map(useOf));
  const unknown = [...uses].find((use) => use && !VERSIONS.includes(use));
  if (unknown) refuse(`a licence has the specific-use ${quote(unknown)}. Use one of ${VERSIONS.join(", ")}`);
  if (uses.size === 0 || uses.has(undefined)) {
    return uses.size > 1 ? refuse("only some licences have a specific-use. Give it to all or to none") : licences;
  }
  const version = knownVersion(metadata)?.toUpperCase();
  if (!version)
    return uses.size > 1 ? refuse("the licences are for several versions. Add <article-version>") : licences;
  const wanted = uses.has(version) || !version.endsWith("VOR") ? version : "VOR";
  if (!uses.has(wanted)) refuse(`no licence has the specific-use of the article's version, ${version}. Add one`);
  return licences.filter((licence) => useOf(licence) === wanted);
}

function withConditionalRaw(person: Person, { fullyTagged }: JatsArticle): Person {
  const rewrite = (affiliation: Affiliation): Affiliation => {
    const ids = affiliation.identifier?.map(({ type, id }) => `${type}: ${id}`).join(", ");
    if (fullyTagged?.has(affiliation)) return { ...affiliation, raw: undefined };
    return ids ? { ...affiliation, raw: `${affiliation.raw} (${ids})` } : affiliation;
  };
  return { ...person, affiliations: person.affiliations?.map(rewrite) };
}

export const jatsQuirks: Quirk[] = [
  quirk({
    id: "jats-read-narrowly",
    documented:
      "Subjects include the article's categories, `season` is read, and `raw` is all of an affiliation's text.",
    deployed:
      "Subjects are keywords only, `season` is ignored, article ids are put in lower case, and a fully tagged affiliation's `raw` is rebuilt from its parts.",
    apply: (base) => ({
      sending: {
        adapt(jats) {
          const metadata = base.sending.adapt(jats);
          const { article } = metadata;
          const narrowed = {
            ...metadata,
            article: {
              ...article,
              subject: jats.keywords,
              version: knownVersion(metadata),
              identifier: article?.identifier?.map(({ type, id }) => ({
                type,
                id: type === "pmcid" ? id : id?.toLowerCase(),
              })),
            },
            author: metadata.author?.map((person) => withConditionalRaw(person, jats)),
            contributor: metadata.contributor?.map((person) => withConditionalRaw(person, jats)),
            publication_date: { ...metadata.publication_date, season: undefined },
          };
          return prune(narrowed) ?? {};
        },
      },
    }),
  }),
  quirk({
    id: "jats-licences-by-version",
    documented: "Every licence in the JATS is read.",
    deployed:
      "Only those with a URL whose `specific-use`, if any, is the article's version. An unknown or inconsistent `specific-use` is 400.",
    apply: (base) => ({
      sending: {
        adapt(jats) {
          const licences = licencesForVersion(jats);
          return { ...base.sending.adapt(jats), license_ref: licences.length > 0 ? licences : undefined };
        },
      },
    }),
  }),
  quirk({
    id: "jats-recovered",
    documented: "The JATS must be well formed.",
    deployed:
      "An unclosed tag or an HTML entity is only an issue, but an impossible date is 400. The file must be named `*.xml`, not `*.nxml`.",
    apply: () => ({
      sending: {
        chooseArticle(contents, zipName) {
          const articles = contents.xml.filter(({ article }) => article);
          if (articles.length === 0) return undefined;
          const file = articles.find(({ name, root }) => /\.xml$/i.test(name) && root === "article");
          if (!file?.article) {
            throw new InputError(`${zipName}: no JATS file. Its name must end in .xml, and its root be <article>.`);
          }
          const { article, name, faults, namedEntities } = file;
          const badDates = article.doubts.filter(({ field }) => field?.endsWith("_date"));
          if (badDates.length > 0) throw new InputError(badDates);
          const entities = namedEntities.map(({ entity, line }) => ({
            file: name,
            line,
            message: `${name}, line ${line}: &${entity}; is not declared. Write the character itself, or its number.`,
          }));
          return {
            article,
            articleFile: name,
            issues: [...contents.issues, ...article.doubts, ...faults, ...entities],
          };
        },
      },
    }),
  }),
  quirk({
    id: "jats-markup-refused",
    documented: "Any valid JATS can be sent.",
    deployed:
      "These are 400: two different publication dates of equal rank, a version that its vocabulary lacks, and a contributor's `ext-link` without a type.",
    unobserved: true,
    apply: (base) => ({
      sending: {
        async openPackage(zip, format, call) {
          const opened = await base.sending.openPackage(zip, format, call);
          if (!opened.articleFile) return opened;
          const [{ articleMetaOf }, { faultsIn }] = await Promise.all([
            import("../../article-meta.js"),
            import("../jats-faults.js"),
          ]);
          const meta = await articleMetaOf(zip, opened.articleFile, call.state.limits);
          const faults = meta ? faultsIn(meta, opened.articleFile) : [];
          if (faults.length > 0) throw new InputError(faults);
          return opened;
        },
      },
    }),
  }),
  quirk({
    id: "merge-conflicts-refused",
    documented: "Nothing is said of how JSON and JATS are merged.",
    deployed:
      "A different identifier, publication date or licence is 400. The JATS's `publication_status` wins. People are merged only on surname and ORCID, so one can appear twice.",
    apply: () => ({ sending: { merge: mergeAsDeployed } }),
  }),
];
