// One description of an article for every API. Names follow v4, the richest wire model; each API's own shape is
// mapped to and from this one in `apis/`. Everything is optional, and an empty value is always left out.

export interface Identifier {
  type?: string;
  id?: string;
}

export interface Affiliation {
  /** The affiliation as one line of text. */
  raw?: string;
  org?: string;
  dept?: string;
  street?: string;
  city?: string;
  state?: string;
  postcode?: string;
  country?: string;
  country_code?: string;
  identifier?: Identifier[];
}

export interface Person {
  /** `author` or `corresp` for authors; `editor` and the like for contributors. */
  type?: string;
  name?: { firstname?: string; surname?: string; fullname?: string; suffix?: string };
  /** Set instead of `name` when the author is a group. */
  organisation_name?: string;
  identifier?: Identifier[];
  affiliations?: Affiliation[];
}

export interface Journal {
  title?: string;
  abbrev_title?: string;
  /** v1 names the journal twice, as `journal` and `source.name`, and the two may differ. */
  source_name?: string;
  volume?: string;
  issue?: string;
  publisher?: string[];
  identifier?: Identifier[];
}

export interface Article {
  title?: string;
  subtitle?: string[];
  type?: string;
  version?: string;
  start_page?: string;
  end_page?: string;
  page_range?: string;
  num_pages?: string;
  e_num?: string;
  language?: string[];
  abstract?: string;
  identifier?: Identifier[];
  subject?: string[];
}

export interface PublicationDate {
  publication_format?: string;
  date?: string;
  year?: string;
  month?: string;
  day?: string;
  season?: string;
}

export interface HistoryDate {
  date_type?: string;
  date?: string;
}

export interface Funding {
  name?: string;
  identifier?: Identifier[];
  grant_numbers?: string[];
}

export interface Embargo {
  start?: string;
  end?: string;
  /** In months. */
  duration?: string;
}

export interface Licence {
  title?: string;
  type?: string;
  url?: string;
  version?: string;
  start?: string;
}

export interface Metadata {
  journal?: Journal;
  article?: Article;
  author?: Person[];
  contributor?: Person[];
  accepted_date?: string;
  publication_date?: PublicationDate;
  history_date?: HistoryDate[];
  publication_status?: string;
  funding?: Funding[];
  embargo?: Embargo;
  license_ref?: Licence[];
  free2read?: { start?: string; end?: string };
  peer_reviewed?: boolean;
  ack?: string;
}

/** The values of the identifiers of one type, which is compared in any case. */
export function idsOfType(identifiers: Identifier[] | undefined, type: string): string[] {
  const ids: string[] = [];
  for (const entry of identifiers ?? []) {
    if (entry.id && entry.type?.toLowerCase() === type) ids.push(entry.id);
  }
  return ids;
}

export function doiOf(metadata: Metadata): string | undefined {
  return idsOfType(metadata.article?.identifier, "doi")[0];
}

export function issnsOf(metadata: Metadata): string[] {
  return (metadata.journal?.identifier ?? []).flatMap(({ type, id }) => (id && /issn/i.test(type ?? "") ? [id] : []));
}

/** An affiliation as one line: as it was written, or else from its parts. */
export function affiliationText(affiliation: Affiliation): string {
  const { raw, dept, org, street, city, state, postcode, country } = affiliation;
  return raw ?? [dept, org, street, city, state, postcode, country].filter(Boolean).join(", ");
}

/** A name in reading order, such as "Imogen Okafor". */
export function displayName({ name, organisation_name }: Person): string | undefined {
  return [name?.firstname, name?.surname].filter(Boolean).join(" ") || name?.fullname || organisation_name;
}
