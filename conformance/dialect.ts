import type { ApiName } from "../src/generated/apis.js";
import { v1 } from "./versions/deepgreen.js";
import type { Dialect, Trait } from "./versions/description.js";
import { v3, v4 } from "./versions/pubrouter.js";

export type { ApiName, Dialect, Trait };

/** A version that has a spec and no description does not compile. */
export const dialects: Record<ApiName, Dialect> = { v1, v3, v4 };

export const apiNames = Object.keys(dialects) as ApiName[];

export const has = (api: ApiName, trait: Trait): boolean => dialects[api].traits.includes(trait);

export const simpleZip = "http://purl.org/net/sword/package/SimpleZip";
