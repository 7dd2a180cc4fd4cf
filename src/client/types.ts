import type * as V1 from "../generated/v1.js";
import type * as V3 from "../generated/v3.js";
import type * as V4 from "../generated/v4.js";
import type { ApiName } from "../model/services.js";

type Schemas<Api extends ApiName> = { v1: V1.components; v3: V3.components; v4: V4.components }[Api]["schemas"];

export type Paths<Api extends ApiName> = { v1: V1.paths; v3: V3.paths; v4: V4.paths }[Api];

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
export type ListReceipt = Schemas<"v4">["ListReceipt"];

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

export type ReadPage = (query: FeedQuery) => Promise<FeedPage>;
