/** What a value calls itself, such as `Blob`. Unlike `instanceof`, this holds for one from another realm. */
export const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice("[object ".length, -1);
