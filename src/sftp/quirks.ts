import type { Difference } from "../apis/quirk.js";

/** How the real intake differs from what publishers are told. It reports none of this to them. */
export const sftpQuirks = [
  {
    id: "sftp-needs-doctype",
    topic: "sftp",
    documented: "An upload by SFTP holds a JATS file. No DOCTYPE is asked for.",
    deployed: "JATS without an NLM or JATS DOCTYPE is of unknown format, and is refused.",
  },
  {
    id: "sftp-one-article-per-folder",
    topic: "sftp",
    documented: "Each article has a folder or a zip of its own. The fake also tells apart those that share one.",
    deployed:
      "A folder that directly holds an XML file is one article, with all that is below it. Two articles side by side become one, as do all the folders under a manifest.",
  },
  {
    id: "sftp-drops-files-outside-folder",
    topic: "sftp",
    documented: "An upload holds the XML, the PDF and any other files.",
    deployed: "Files that are not in or below the XML's folder are dropped, such as the PDF of `xml/` and `pdf/`.",
  },
  {
    id: "sftp-merges-same-names",
    topic: "sftp",
    documented: "Names are free.",
    deployed:
      "Folders whose XML files have the same name become one article. The later of two files of one name is lost.",
  },
  {
    id: "sftp-unpacks-one-inner-zip",
    topic: "sftp",
    documented: "Each article has a zip of its own. The fake also finds such zips inside another.",
    deployed: "A zip of article zips becomes one article, with the other zips inside it.",
  },
  {
    id: "sftp-deletes-article-metadata",
    topic: "sftp",
    documented: "Names are free.",
    deployed: "A file named `article_metadata.xml` is deleted, even if it is the article.",
  },
  {
    id: "sftp-unpacks-tar",
    topic: "sftp",
    documented: "An upload is a zip or a folder.",
    deployed: "A tar archive is unpacked too, if its name ends in `.zip`.",
  },
] as const satisfies Difference[];

export type SftpQuirk = (typeof sftpQuirks)[number]["id"];
