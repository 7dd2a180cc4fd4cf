import type { FeedPage, FeedQuery, Notification } from "./types.js";

export interface Feed {
  read(query: FeedQuery): Promise<FeedPage>;
  /** The most that the API allows. */
  pageSize: number;
}

/** NaN if the notification does not say. */
export const analysedAt = ({ analysis_date }: Notification): number => Date.parse(analysis_date ?? "");
