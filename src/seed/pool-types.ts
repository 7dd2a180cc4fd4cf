import type { Affiliation } from "../model/metadata.js";

export interface SeedOrganisation {
  affiliation: Affiliation;
  domain: string;
}

export interface Funder {
  name: string;
  doi: string;
  grantPrefix: string;
}

/** What the build draws from faker. */
export interface Pools {
  /** Each is `firstname|surname|mailbox|ORCID`, split only when first needed. */
  people: string[];
  organisations: SeedOrganisation[];
  funders: Funder[];
}
