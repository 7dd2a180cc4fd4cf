// The real server accepts an identifier that lacks its `type` or its `id`, and trips over it later.
import type { Identifier, Metadata } from "../../model/metadata.js";

/** An identifier that the real server will trip over, and the member that it lacks. */
export interface HalfIdentifier {
  field: string;
  lacks: keyof Identifier;
}

/** The entry that it takes for the DOI. Its search ends, with nothing, at one that has no type. */
function doiEntryOf({ article }: Metadata): Identifier | undefined {
  const found = article?.identifier?.find(({ type }) => type === undefined || type === "doi");
  return found?.type ? found : undefined;
}

export const realDoiOf = (metadata: Metadata): string | undefined => doiEntryOf(metadata)?.id?.toLowerCase();

/** The first that makes routing fail. */
export function stopsRouting(metadata: Metadata): HalfIdentifier | undefined {
  const doi = doiEntryOf(metadata);
  if (doi && doi.id === undefined) return { field: "metadata.article.identifier", lacks: "id" };
  const index = (metadata.author ?? []).findIndex(({ identifier }) =>
    identifier?.some(({ type, id }) => id === undefined && (type === "orcid" || type === "email")),
  );
  return index < 0 ? undefined : { field: `metadata.author[${index}].identifier`, lacks: "id" };
}

const halfAmong = (identifiers: Identifier[] | undefined): keyof Identifier | undefined => {
  const half = identifiers?.find(({ type, id }) => type === undefined || id === undefined);
  return half && (half.id === undefined ? "id" : "type");
};

/** The first that keeps the notification from being written out: as a funder's URL, or in an affiliation's `raw`. */
export function stopsOutput(metadata: Metadata): HalfIdentifier | undefined {
  for (const [index, { identifier }] of metadata.funding?.entries() ?? []) {
    const lacks = halfAmong(identifier?.filter(({ id }) => !id?.startsWith("http")));
    if (lacks) return { field: `metadata.funding[${index}].identifier`, lacks };
  }
  for (const list of ["author", "contributor"] as const) {
    for (const [index, { affiliations = [] }] of metadata[list]?.entries() ?? []) {
      for (const [position, { raw, identifier }] of affiliations.entries()) {
        const lacks = !raw && halfAmong(identifier);
        if (lacks) return { field: `metadata.${list}[${index}].affiliations[${position}].identifier`, lacks };
      }
    }
  }
  return undefined;
}
