import { computing, type Discipline, earth, ecology, materials, medicine, society } from "./disciplines.js";

export interface SeedJournal {
  /** Its part of a DOI. */
  code: string;
  title: string;
  abbrev_title: string;
  issns: [electronic: string, print: string];
  discipline: Discipline;
  /** The year of volume 1. */
  founded: number;
  /** An open journal numbers its articles instead of its pages, and has no embargoes. */
  open: boolean;
}

export const journals: SeedJournal[] = [
  {
    code: "jue",
    title: "Journal of Upland Ecology",
    abbrev_title: "J. Upl. Ecol.",
    issns: ["9910-1378", "9810-4217"],
    discipline: ecology,
    founded: 1974,
    open: false,
  },
  {
    code: "ecl",
    title: "Ecosystem Change Letters",
    abbrev_title: "Ecosyst. Change Lett.",
    issns: ["9917-1503", "9816-4287"],
    discipline: ecology,
    founded: 2012,
    open: true,
  },
  {
    code: "ach",
    title: "Annals of Cohort Health",
    abbrev_title: "Ann. Cohort Health",
    issns: ["9924-1633", "9822-4352"],
    discipline: medicine,
    founded: 1988,
    open: false,
  },
  {
    code: "cor",
    title: "Clinical Outcomes Reports",
    abbrev_title: "Clin. Outcomes Rep.",
    issns: ["9931-1763", "9828-4428"],
    discipline: medicine,
    founded: 2011,
    open: true,
  },
  {
    code: "lsm",
    title: "Lattice & Surface Materials",
    abbrev_title: "Lattice Surf. Mater.",
    issns: ["9938-1893", "9834-4498"],
    discipline: materials,
    founded: 1996,
    open: false,
  },
  {
    code: "zfw",
    title: "Zeitschrift für Werkstoffgefüge",
    abbrev_title: "Z. Werkstoffgefüge",
    issns: ["9945-2022", "9840-4563"],
    discipline: materials,
    founded: 1961,
    open: false,
  },
  {
    code: "rwp",
    title: "Review of Work and Place",
    abbrev_title: "Rev. Work Place",
    issns: ["9952-2152", "9846-4639"],
    discipline: society,
    founded: 1983,
    open: false,
  },
  {
    code: "hpo",
    title: "Household Policy Open",
    abbrev_title: "Househ. Policy Open",
    issns: ["9959-2282", "9852-4704"],
    discipline: society,
    founded: 2014,
    open: true,
  },
  {
    code: "tms",
    title: "Transactions on Measured Systems",
    abbrev_title: "Trans. Meas. Syst.",
    issns: ["9966-2418", "9858-4774"],
    discipline: computing,
    founded: 2001,
    open: false,
  },
  {
    code: "jdi",
    title: "Journal of Dependable Infrastructure",
    abbrev_title: "J. Dependable Infrastruct.",
    issns: ["9973-2548", "9864-484X"],
    discipline: computing,
    founded: 2009,
    open: true,
  },
  {
    code: "cbp",
    title: "Catchment and Basin Processes",
    abbrev_title: "Catchment Basin Process.",
    issns: ["9980-2678", "9870-4915"],
    discipline: earth,
    founded: 1979,
    open: false,
  },
  {
    code: "rgf",
    title: "Revue de géomorphologie fluviale",
    abbrev_title: "Rev. géomorphol. fluv.",
    issns: ["9987-2803", "9876-4985"],
    discipline: earth,
    founded: 2006,
    open: true,
  },
];
