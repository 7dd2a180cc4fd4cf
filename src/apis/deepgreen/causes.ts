/** Why DeepGreen drops something or fails, and the change to the file that mends it. `%` stands for a value. */
const CAUSES = {
  "group-author": [
    "DeepGreen lists only people, and does not read a collab.",
    "Give the group's name in <name><surname> as well, in the same contrib.",
  ],
  "author-type": [
    'DeepGreen lists only a contrib whose contrib-type is exactly "author".',
    'Write contrib-type="author".',
  ],
  "contrib-outside-group": [
    "DeepGreen reads only a contrib that stands directly in a contrib-group.",
    "Move it into the contrib-group.",
  ],
  "name-not-plain": [
    "DeepGreen reads only a <name> that stands directly in the contrib, not string-name or name-alternatives.",
    "Put a <name> with <surname> and <given-names> there.",
  ],
  "no-surname": ["DeepGreen leaves out an author who has no surname.", "Put the name in <surname>."],
  "markup-in-name": [
    "DeepGreen reads a surname or given names only as far as the first tag or comment inside.",
    "Write the name as plain text.",
  ],
  namesakes: [
    "DeepGreen keeps only the last of two authors with the same name, unless the later has something that the earlier lacks.",
    'Give the later one an ORCID, in <contrib-id contrib-id-type="orcid">.',
  ],
  "merged-with-json": [
    "When the JSON has authors, DeepGreen takes any two who share a ROR or Ringgold id, or a name, for one person.",
    "Leave metadata.author out of the JSON.",
  ],
  "author-repeated": [
    "DeepGreen replaces an author by a later mention of the same name, as in a sub-article.",
    "Link the later contrib to the same affiliations.",
  ],
  "rid-with-several-ids": [
    "DeepGreen does not follow an xref whose rid holds more than one id.",
    "Use one xref for each affiliation.",
  ],
  "rid-not-exact": ["DeepGreen does not follow a rid that has white space around the id.", "Remove the white space."],
  "xref-type": ['DeepGreen follows only an xref whose ref-type is exactly "aff".', 'Write ref-type="aff".'],
  "xref-nested": [
    "DeepGreen follows only an xref that stands directly in the contrib.",
    "Move the xref out of the element that it is in.",
  ],
  "link-to-alternatives": [
    "DeepGreen does not follow a link to aff-alternatives.",
    "Point the xref to the id of an aff inside it.",
  ],
  "link-into-aff": [
    "DeepGreen follows a link only to the id of an aff, not to a part of one.",
    "Give each affiliation an aff of its own, and point the xref to its id.",
  ],
  "affiliation-not-in-aff": [
    "DeepGreen takes affiliations only from aff elements.",
    'Put it in an aff with an id, and link to that with <xref ref-type="aff">.',
  ],
  "affiliation-not-linked": [
    "DeepGreen goes only by ids, not by labels or by where an affiliation stands.",
    'Put an <xref ref-type="aff"> with the id of this aff in each of their contrib elements.',
  ],
  "pub-date-type": [
    'Of several pub-dates, DeepGreen knows only those with date-type="pub", or the pub-type epub, epub-ppub or ppub.',
    'Give this date in a pub-date with date-type="pub".',
  ],
  "print-date-preferred": [
    "DeepGreen ignores publication-format, so a print date can take the place of the online one.",
    'Add pub-type="epub" to the online date.',
  ],
  "date-not-in-history": [
    'DeepGreen takes this date only from a date directly in <history>, with date-type "accepted" or "received".',
    "Give it there, with that date-type.",
  ],
  "date-parts": [
    "DeepGreen reads only the year, month and day of the first such date, and the year must be four characters alone.",
    "Give the date there in <year>, <month> and <day>, as numbers with no white space.",
  ],
  "dspace-conversion": [
    "DeepGreen's conversion to METSDSpaceSIP fails if the pub-date whose pub-type is epub or ppub has a month.",
    'Replace each such pub-type by date-type="pub" and a publication-format.',
  ],
  "name-not-exact": [
    "DeepGreen matches a name letter for letter, and puts a space wherever an aff has a tag.",
    "Write % exactly so, with no tag inside it.",
  ],
  "name-ends-badly": [
    "DeepGreen does not match a name that ends in an accent, a bracket or a full stop.",
    "Ask the repository to list % without its ending too.",
  ],
  "institution-id-not-read": [
    "DeepGreen takes a ROR or Ringgold id only from an institution-wrap directly in the aff, and does not trim it.",
    "Put it in an institution-id there, with its institution-id-type and no white space.",
  ],
  "orcid-spelling": [
    'DeepGreen compares ORCIDs as they are written, and only those whose contrib-id-type is exactly "orcid".',
    "Write it as %, with that type.",
  ],
  "address-not-in-email": [
    "DeepGreen sees an address only as the whole text of an <email>.",
    "Put % in an <email> of its own.",
  ],
  "funding-not-read": [
    "DeepGreen does not read funding from JATS.",
    "Send % in the JSON, as the grant_number of a metadata.project.",
  ],
  "issn-padded": [
    "DeepGreen does not trim an ISSN before it looks for the journal's licence.",
    "Remove the white space around it.",
  ],
  "element-name-not-ascii": ["DeepGreen fails on an element whose name is not ASCII.", "Rename or remove <%>."],
  "date-part-empty": [
    "DeepGreen fails on a month or day that is empty, or holds markup or a comment.",
    "Put a number alone in this <%>, or remove it.",
  ],
  "apostrophe-in-rid": [
    "DeepGreen fails on an apostrophe in a link to an affiliation.",
    "Take it out of %, in the rid and in the aff's id.",
  ],
  "date-unreadable": [
    "DeepGreen fails on a year, month and day that make no date.",
    "Correct %: give a day that exists, in plain numbers, and leave out a part that is not known.",
  ],
} as const;

export type CauseKind = keyof typeof CAUSES;

export function because(kind: CauseKind, value = ""): { kind: string; cause: string; remedy: string } {
  const [cause, remedy] = CAUSES[kind];
  return { kind, cause, remedy: remedy.replace("%", () => value) };
}
