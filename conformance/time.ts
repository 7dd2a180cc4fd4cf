export const second = 1000;
export const day = 86_400 * second;

/** `YYYY-MM-DDThh:mm:ssZ` */
export function timestamp(time: number): string {
  return `${new Date(time).toISOString().slice(0, 19)}Z`;
}

/** `YYYY-MM-DD` */
export function calendarDay(time: number): string {
  return timestamp(time).slice(0, 10);
}

/** The time that a server means, or NaN. The documents' times are in UTC, even if the Z has been left off. */
export function timeOf(value: unknown): number {
  if (typeof value !== "string" || !/^\d{4}-\d\d-\d\d/.test(value)) return Number.NaN;
  return Date.parse(/:\d\d(\.\d+)?$/.test(value) && !/[+-]\d\d:\d\d$/.test(value) ? `${value}Z` : value);
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** The machines of one router may not agree on the time. */
export const clockSkew = 300 * second;
