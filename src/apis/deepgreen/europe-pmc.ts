/** The roots of the files that Europe PMC's search gives, one of which may lie beside the JATS. */
export const EUROPE_PMC_ROOTS = ["result", "resultList"];
