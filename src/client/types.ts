import type { ApiName, Specs } from "../generated/apis.js";

type Schemas<Api extends ApiName> = Specs[Api]["schemas"];

export type Paths<Api extends ApiName> = Specs[Api]["paths"];

/** The APIs that have this path. */
export type ApiWith<Path extends string> = { [Api in ApiName]: Path extends keyof Paths<Api> ? Api : never }[ApiName];

export type Incoming<Api extends ApiName> = Schemas<Api>["IncomingNotification"];

/** A notification as an API gives it out. */
export type Notification<Api extends ApiName = ApiName> = Schemas<Api>["OutgoingNotification"];

/** The id and address of an accepted deposit. */
export type Receipt<Api extends ApiName = ApiName> = Schemas<Api>["Receipt"];

/** A notification in a list, under an id of the sender's choosing. */
export interface ListItem<Api extends ApiName = ApiName> {
  id: string | number;
  notification: Incoming<Api>;
}

/** Which items of a list were accepted. */
export type ListReceipt = Schemas<ApiWith<"/notification/list">>["ListReceipt"];

export interface FeedQuery {
  since?: string;
  since_id?: number;
  upto?: string;
  page?: number;
  pageSize: number;
}

export interface FeedPage {
  notifications: Notification[];
  total: number;
  /** Only DeepGreen as deployed has it. */
  upto?: string;
}
