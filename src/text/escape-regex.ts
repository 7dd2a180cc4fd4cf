/** A pattern that matches this text and no other, without the flag `u`. */
export const escapeRegex = (text: string): string => text.replace(/\W/g, "\\$&");
