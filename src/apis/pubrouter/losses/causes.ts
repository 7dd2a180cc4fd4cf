import type { Loss } from "../../../model/loss.js";

/** By the `kind` of loss: what Publications Router does, and the change that mends it. */
const CAUSES = {
  "author-without-type": ["takes a contrib with no contrib-type for a contributor", 'Add contrib-type="author".'],
  "author-type-unknown": [
    'takes a contrib for an author only if its contrib-type has "author" in it, in lower case',
    'Write contrib-type="author".',
  ],
  "author-without-surname": [
    "leaves out a person whose name has no surname element",
    "Tag the name with <surname> and <given-names>; a person's only name is a <surname>.",
  ],
  "name-in-markup": [
    "reads a name only up to the first markup inside it",
    "Write the name as plain text, with no <bold>, <italic> or other element in it.",
  ],
  "group-name-unread": [
    "reads a group's name only from the text at the start of a collab",
    "Put <collab> directly in the <contrib>, and start it with the name as plain text.",
  ],
  "group-members-unread": [
    "does not read the people listed inside a collab, or their affiliations",
    'List them as <contrib contrib-type="author"> in a <contrib-group> directly in <article-meta>.',
  ],
  "author-repeated": [
    "drops an author who has the same name and details as an earlier one",
    "If they are two people, give each an ORCID or their full given names.",
  ],

  "xref-with-several-ids": ["does not follow an xref whose rid holds two ids", "Use one xref for each affiliation."],
  "xref-without-type": ['follows an xref only if it has ref-type="aff"', 'Write ref-type="aff" on the xref.'],
  "xref-nested": [
    "does not follow an xref that is inside another element",
    "Make the xref a direct child of the <contrib>.",
  ],
  "xref-to-inner-id": [
    "looks only at the id of the outermost aff or aff-alternatives",
    "Give each affiliation an <aff> or <aff-alternatives> of its own, and point the xref at that element's id.",
  ],
  "aff-id-repeated": ["finds only one affiliation for an id", "Give each <aff> an id of its own."],
  "aff-out-of-reach": [
    "looks for an affiliation only in the author's own contrib-group and directly in article-meta",
    "Move the <aff> to stand directly in <article-meta>.",
  ],
  "contrib-rid": [
    "does not follow the rid of a contrib",
    'Add an <xref ref-type="aff"> to the <contrib> for each affiliation.',
  ],
  "aff-not-linked": [
    "does not go by labels, names or position to tell whose an affiliation is",
    'Give the <aff> an id, put it directly in <article-meta>, and add an <xref ref-type="aff"> for it to each of its authors.',
  ],
  "aff-not-english": [
    "reads an aff-alternatives only if one of its versions is marked as English",
    'Put xml:lang="en" on the <aff> that should be read.',
  ],
  "aff-not-tagged": [
    "does not take an affiliation from an address or a note",
    "Put it in an <aff> inside the author's <contrib>.",
  ],
  "text-after-institution-id": [
    "drops the text that comes straight after an institution-id",
    "Put that text in an <institution>, or move the <institution-id> to the end of the <aff>.",
  ],
  "text-between-repeats": [
    "drops untagged text between two elements of the same kind in an aff",
    "Tag that text too, as <institution> or <addr-line>, or give each institution an <aff> of its own.",
  ],
  "address-part-replaced": [
    "keeps only the last city, state, postcode and country in an aff",
    "Give each address an <aff> of its own.",
  ],
  "encoding-mislabelled": [
    "believes the declared encoding, though the file is in UTF-8",
    'Write encoding="UTF-8" in the XML declaration.',
  ],

  "date-without-type": [
    "skips a date that has no date-type or pub-type",
    'Add a date-type, such as "pub", "received" or "accepted".',
  ],
  "date-not-in-parts": [
    "reads a date only from its year, month and day elements",
    "Give the date as numbers in <day>, <month> and <year>.",
  ],
  "date-not-of-publication": [
    "takes only a date of type pub, epub or ppub for the date of publication",
    'Add a <pub-date date-type="pub">.',
  ],
  "print-date-preferred": [
    "does not know the type of the online date, and takes the print date",
    'Write date-type="pub" publication-format="electronic" on the online date.',
  ],
  "date-only-in-history": [
    "looks in the history for a date of publication only if no pub-date has one",
    "Give the full date in the <pub-date>.",
  ],

  "address-unread": [
    "takes an author's e-mail address only from some places, and from a shared corresp only if it has their surname in it",
    "Put the address in an <email> directly inside the author's <contrib>.",
  ],
  "orcid-unread": [
    "reads an ORCID only from the text of a contrib-id or ext-link of type orcid",
    'Write it as <contrib-id contrib-id-type="orcid">0000-0000-0000-0000</contrib-id>.',
  ],
  "grant-unread": [
    "takes each award-id as one grant number, and only from an award-group that has a funding-source",
    "Give each number an <award-id> of its own, as plain text, beside a <funding-source> in <funding-group>.",
  ],
  "org-id-unread": [
    "compares an institution's id as it is written, with its type, so a URL does not match",
    'Give the bare id and its type, as in <institution-id institution-id-type="ror">0abcde123</institution-id>.',
  ],
  "aff-text-garbled": [
    "adds no space where only markup parts two words, drops raised letters, and puts an aff's parts in its own order",
    "Put the institution's whole name, as plain text, in one <institution>.",
  ],
  "spelling-differs": [
    "matches a name or grant only if capitals, accents, apostrophes and dashes are all the same",
    "Spell it as the repository does.",
  ],
  "postcode-unread": [
    "looks for a postcode only in the raw text of an affiliation that has any, and finds only British ones there",
    "Give the affiliation in parts alone: no «raw», and in JATS no text between the elements, not even a comma.",
  ],
  "identifier-form": [
    "matches an ORCID or e-mail address only if its type is in lower case, and an ORCID only if it is bare",
    'Write the type as "orcid" or "email", and an ORCID without https://orcid.org/.',
  ],
} satisfies Record<string, [does: string, remedy: string]>;

export type Cause = keyof typeof CAUSES;

export function lossBy(kind: Cause, rest: Omit<Loss, "kind" | "cause" | "remedy">): Loss {
  const [does, remedy] = CAUSES[kind];
  return { ...rest, kind, cause: `Publications Router ${does}.`, remedy };
}
