import { decodeHTML } from "entities";

/** What a reader would see of some HTML. */
export const textOf = (html: string) => decodeHTML(html.replace(/<[^>]*>/g, ""));
