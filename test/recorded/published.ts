import { existsSync, readFileSync } from "node:fs";

const SHARED = new URL("../../../shared/", import.meta.url);

/** What a real server made of the published articles; undefined where they are not to be had. */
export function recordingOf(service: string) {
  const file = new URL(`recorded/published/${service}.json`, SHARED);
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
}

export const publishedArticle = (name: string) => readFileSync(new URL(`jats/${name}`, SHARED));
