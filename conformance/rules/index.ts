import type { Rule } from "../rule.js";
import { access } from "./access.js";
import { addresses } from "./addresses.js";
import { config } from "./config.js";
import { content } from "./content.js";
import { demanding } from "./demanding.js";
import { deposit } from "./deposit.js";
import { envelope } from "./envelope.js";
import { feed } from "./feed.js";
import { history } from "./history.js";
import { links } from "./links.js";
import { list } from "./list.js";
import { model } from "./model.js";
import { notRouted } from "./not-routed.js";
import { notification } from "./notification.js";
import { packages } from "./package.js";
import { paging } from "./paging.js";
import { parameters } from "./parameters.js";
import { provider } from "./provider.js";
import { repeats } from "./repeats.js";
import { responses } from "./responses.js";
import { returned } from "./returned.js";
import { returnedDemanding } from "./returned-demanding.js";
import { routing } from "./routing.js";
import { senders } from "./senders.js";
import { since } from "./since.js";
import { sinceId } from "./since-id.js";
import { unpacked } from "./unpacked.js";
import { unrouted } from "./unrouted.js";
import { validate } from "./validate.js";
import { validateList } from "./validate-list.js";

/** The rules under their headings, in the order in which they run. */
export const topics: Record<string, Rule[]> = {
  Feeds: feed,
  Paging: paging,
  "Filtering by date": since,
  "Filtering by id": sinceId,
  "Bad feed parameters": parameters,
  "The feed's envelope": envelope,
  "One notification": notification,
  "The outgoing model": model,
  Validation: validate,
  "Validating lists": validateList,
  Deposits: [...deposit, ...demanding, ...senders],
  "Depositing lists": list,
  Routing: [...routing, ...notRouted],
  "What comes back": [...returned, ...returnedDemanding],
  "Unrouted notifications": unrouted,
  "The provider's view": provider,
  Links: [...links, ...addresses],
  "Access to content": content,
  Packages: [...packages, ...unpacked],
  "Repeated DOIs": repeats,
  "Matching parameters": config,
  "Side doors": access,
  "The feed over time": history,
  "Responses of every endpoint": responses,
};

export const rules: Rule[] = Object.values(topics).flat();
