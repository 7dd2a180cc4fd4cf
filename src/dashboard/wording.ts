import type { Account } from "../model/config.js";
import type { Reason } from "../model/notification.js";
import { type ApiName, serviceOf, serviceTitles } from "../model/services.js";

export const apiTitle = (api: ApiName): string => `${serviceTitles[serviceOf[api]]} ${api}`;

export const parameterTitles: Record<Reason["parameter"], string> = {
  name_variants: "Name",
  domains: "Domain",
  postcodes: "Postcode",
  grants: "Grant",
  orcids: "ORCID",
  emails: "E-mail",
  org_ids: "Organisation id",
  excluded_name_variants: "Excluded name",
  excluded_domains: "Excluded domain",
  excluded_licences: "Excluded licence",
  match_all: "Takes everything",
};

export const accountTitle = ({ id, organisation }: Account): string => (organisation ? `${organisation} (${id})` : id);

export const number = (value: number): string => value.toLocaleString("en-GB");

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${number(count)} ${count === 1 ? one : many}`;

export function fileSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 999_950 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export const shortened = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most).replace(/[\ud800-\udbff]$/, "")}…` : text;
