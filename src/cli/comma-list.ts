/** Reads a flag that may be repeated, and may hold several values with commas between them. */
export const commaList = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(",").map((one) => one.trim()),
];
