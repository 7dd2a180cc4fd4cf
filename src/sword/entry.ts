import type { components } from "../generated/v1.js";
import { escapeXml } from "../text/escape-xml.js";

export type Outgoing = components["schemas"]["OutgoingNotification"];
type Metadata = NonNullable<Outgoing["metadata"]>;

const ATOM = "http://www.w3.org/2005/Atom";
/** The real sender declares these on every field, and its `dc` lacks the usual `1.1/`. Crosswalks must cope with that. */
const NAMESPACES = [
  `xmlns:atom="${ATOM}"`,
  'xmlns:dc="http://purl.org/dc/elements/"',
  'xmlns:ali="http://www.niso.org/schemas/ali/1.0/"',
  'xmlns:rioxxterms="http://www.rioxx.net/schema/v2.0/rioxx/"',
].join(" ");

const NAMED = new Set(["atom:author", "atom:contributor"]);

/** One element for each of the names, or none if there is no text. */
function field(names: string, text: string | undefined, attributes: Record<string, string | undefined> = {}): string[] {
  if (!text) return [];
  const written = Object.entries(attributes).map(([name, value]) =>
    value === undefined ? "" : ` ${name}="${escapeXml(value)}"`,
  );
  return names.split(" ").map((name) => {
    const content = NAMED.has(name) ? `<atom:name>${escapeXml(text)}</atom:name>` : escapeXml(text);
    return `<${name} ${NAMESPACES}${written.join("")}>${content}</${name}>`;
  });
}

const typed = (identifiers: { type?: string; id?: string }[] = []): string[] =>
  identifiers.flatMap(({ type, id }) => (id ? `${type ? `${type}:` : ""}${id}` : []));

function people({ author = [] }: Metadata): string[] {
  const affiliations = new Set(author.map(({ affiliation }) => affiliation));
  return [
    ...author.flatMap(({ name, identifier }) => [
      ...field("dc:creator atom:author", name),
      ...typed(identifier).flatMap((id) => field("dc:creator", id)),
      ...field("rioxxterms:author", name, { id: typed(identifier).join(" ") }),
    ]),
    ...[...affiliations].flatMap((affiliation) => field("dc:contributor atom:contributor", affiliation)),
  ];
}

/** The Atom entry that opens a deposit of individual files. */
export function atomEntry({ links = [], embargo, metadata = {} }: Outgoing, now: number): string {
  const { source, license_ref: licence, project = [], subject = [] } = metadata;
  const fields = [
    links.map(({ url }) => field("dc:identifier", url)),
    field("dcterms:available", embargo?.end),
    field("dc:title atom:title", metadata.title),
    field("rioxxterms:version", metadata.version),
    field("dc:publisher", metadata.publisher),
    field("dc:source atom:source", source?.name),
    typed(source?.identifier).map((id) => field("dc:source", id)),
    typed(metadata.identifier).map((id) =>
      field(id.startsWith("doi:") ? "dc:identifier rioxxterms:version_of_record" : "dc:identifier", id),
    ),
    field("dc:type", metadata.type),
    people(metadata),
    field("dc:language", metadata.language),
    field("rioxxterms:publication_date dc:date atom:published", metadata.publication_date),
    field("dcterms:dateAccepted", metadata.date_accepted),
    field("dcterms:dateSubmitted", metadata.date_submitted),
    field("ali:license_ref", licence?.url, { start_date: embargo?.end }),
    field("dc:rights", licence?.url ?? licence?.title),
    project.map(({ name, grant_number, identifier }) =>
      field("rioxxterms:project", grant_number ?? name, {
        funder_name: name,
        funder_id: typed(identifier).join(" ") || undefined,
      }),
    ),
    subject.map((text) => field("dc:subject", text)),
  ];
  // With microseconds and no zone, as the real sender writes it.
  const updated = new Date(now).toISOString().replace("Z", "000");
  return [
    `<?xml version="1.0"?><entry xmlns="${ATOM}" xmlns:dcterms="http://purl.org/dc/terms/">`,
    '    <generator uri="http://bitbucket.org/beno/python-sword2" version="0.1"/>',
    `<atom:updated xmlns:atom="${ATOM}">${updated}</atom:updated>${fields.flat(2).join("")}</entry>`,
  ].join("\n");
}
