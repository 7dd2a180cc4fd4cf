import type { Notification } from "./types.js";

/** The most that any of the APIs allows. */
export const PAGE_SIZE = 100;

/** NaN if the notification does not say. */
export const analysedAt = ({ analysis_date }: Notification): number => Date.parse(analysis_date ?? "");
