/** Control characters but for line feed and tab, those that break a line or turn its direction, and those that XML bars. */
const steering = /(?![\n\t])[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufffe\uffff]/gu;

/** GitHub Actions obeys `::name` at the start of a line. It, Azure Pipelines and TeamCity obey `##name[` anywhere. */
const commands = /:(?=:)(?<=^[^\S\n]*:)|#(?=#\w*\[)/gm;

export const spelledOut = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Text that cannot steer a terminal, command a CI system or break an XML parser. Applied to JSON, it keeps the value. */
export function printable(text: string): string {
  return text.replace(steering, spelledOut).replace(commands, spelledOut);
}
