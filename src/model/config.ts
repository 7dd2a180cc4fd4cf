import type { Limits } from "./limits.js";

/** What a repository wants to receive. One hit on any list is enough. */
export interface MatchParameters {
  name_variants?: string[];
  domains?: string[];
  postcodes?: string[];
  grants?: string[];
  orcids?: string[];
  emails?: string[];
  /** As `TYPE:value`, such as `ROR:0abcde123`. */
  org_ids?: string[];
  /** The exclusions apply only to DeepGreen as deployed. */
  excluded_name_variants?: string[];
  excluded_domains?: string[];
  excluded_licences?: string[];
}

export type PackageFormat = "SimpleZip" | "PDFUnpacked" | "OPUS4Zip" | "ESciDoc" | "METSDSpaceSIP" | "METSMODS";

/** Where DeepGreen pushes a repository's notifications. */
export interface SwordSettings {
  collection: string;
  username: string;
  password: string;
  /** One request with the package, which is the default, or an Atom entry and then the package. */
  method?: "zip" | "files";
  /** Only `eprints` changes anything, and only with the method `files`. */
  software?: "dspace" | "eprints" | "opus" | "pubman";
}

export interface AccountConfig {
  id: string;
  role: "publisher" | "repository" | "admin";
  /** `<id>-key` unless given. */
  key?: string;
  organisation?: string;
  enabled?: boolean;
  match?: MatchParameters;
  /** Publications Router makes the first of these that it knows; DeepGreen as deployed makes all that it knows. */
  wants?: PackageFormat[];
  sword?: SwordSettings;
  /** A publisher's public keys for SFTP, each as a line of `authorized_keys`. */
  ssh_keys?: string[];
  /** A publisher's defaults, which the servers as deployed apply to its deposits. */
  defaults?: {
    licence?: { title?: string; type?: string; url?: string; version?: string };
    embargo_months?: number;
    peer_reviewed?: boolean;
  };
  /** Settings of Publications Router as deployed. */
  pubrouter?: {
    test_account?: boolean;
    auto_test?: boolean;
    before_publication?: boolean;
    duplicate_level?: 0 | 1 | 5 | 6 | 9;
    excluded_publishers?: string[];
    max_age_years?: number;
  };
  /** Settings of DeepGreen as deployed. */
  deepgreen?: {
    roles?: ("subject_repository" | "passive" | "match_all")[];
    gold_licences?: string[];
  };
}

/** An agreement under which DeepGreen may deliver some journals' articles. */
export interface JournalLicence {
  id: string;
  type: "gold" | "alliance" | "national" | "deal" | "fid" | "hybrid" | "open";
  active?: boolean;
  /** Repositories' account ids. */
  participants?: string[];
  journals: { issns: string[]; from?: number; to?: number; embargo_months?: number }[];
}

/** The content of a `--config` file. */
export interface Config {
  accounts?: AccountConfig[];
  licences?: JournalLicence[];
  limits?: Partial<Limits>;
}

export interface Account extends Omit<AccountConfig, "sword"> {
  key: string;
  enabled: boolean;
  /** The password is there only for the sender, and is not copied with the rest. */
  sword?: Omit<SwordSettings, "password">;
}
