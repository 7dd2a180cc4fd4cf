import { InputError } from "../../../model/errors.js";
import type { JatsArticle } from "../../../model/jats-article.js";
import { mergeMetadata } from "../../../model/merge.js";
import type { Affiliation, Licence, Person } from "../../../model/metadata.js";
import { prune } from "../../../model/prune.js";
import { quote } from "../../../model/violations.js";
import { conflictsBetween, surnameAndOrcid } from "../../../validation/conflicts.js";
import { VERSIONS } from "../../../validation/value-rules.js";
import { type Quirk, quirk } from "../../quirk.js";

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
  const version = metadata.article?.version?.toUpperCase();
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
      adapt(jats) {
        const metadata = base.adapt(jats);
        const { article } = metadata;
        const narrowed = {
          ...metadata,
          article: {
            ...article,
            subject: jats.keywords,
            version: VERSIONS.includes(article?.version?.toUpperCase() ?? "") ? article?.version : undefined,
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
    }),
  }),
  quirk({
    id: "jats-licences-by-version",
    documented: "Every licence in the JATS is read.",
    deployed:
      "Only those with a URL whose `specific-use`, if any, is the article's version. An unknown or inconsistent `specific-use` is 400.",
    apply: (base) => ({
      adapt(jats) {
        const licences = licencesForVersion(jats);
        return { ...base.adapt(jats), license_ref: licences.length > 0 ? licences : undefined };
      },
    }),
  }),
  quirk({
    id: "jats-recovered",
    documented: "The JATS must be well formed.",
    deployed: "An unclosed tag or an HTML entity is only an issue, but an impossible date is 400.",
    apply: () => ({
      chooseArticle(contents) {
        const file = contents.xml.find(({ article }) => article);
        if (!file?.article) return undefined;
        const { article, name, faults, namedEntities } = file;
        const badDates = article.doubts.filter(({ field }) => field?.endsWith("_date"));
        if (badDates.length > 0) throw new InputError(badDates);
        const entities = namedEntities.slice(0, 5).map((entity) => ({
          file: name,
          message: `${name} uses &${entity}; without declaring it. Write the character itself, or its number.`,
        }));
        return { article, articleFile: name, issues: [...contents.issues, ...article.doubts, ...faults, ...entities] };
      },
    }),
  }),
  quirk({
    id: "merge-conflicts-refused",
    documented: "Nothing is said of how JSON and JATS are merged.",
    deployed:
      "A different identifier, publication date or licence is 400. The JATS's `publication_status` wins. People are merged only on surname and ORCID, so one can appear twice.",
    apply: () => ({
      merge(json, jats) {
        const conflicts = conflictsBetween(json, jats);
        if (conflicts.length > 0) throw new InputError(conflicts);
        const merged = mergeMetadata(json, jats, {
          people: { keys: surnameAndOrcid },
          affiliations: { keys: ({ org }) => (org ? [org.toLowerCase()] : []) },
          funding: {
            keys: ({ grant_numbers, identifier = [] }) =>
              grant_numbers ? identifier.map(({ id }) => `${id} ${grant_numbers.toSorted()}`) : [],
          },
        });
        return { ...merged, publication_status: jats.publication_status ?? merged.publication_status };
      },
    }),
  }),
];
