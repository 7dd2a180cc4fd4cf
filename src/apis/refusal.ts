import type { Reply } from "./reply.js";

const EXPLANATIONS = {
  "no-key": "This needs a key. Add api_key=... to the query.",
  "wrong-key": "No account has this key.",
  "not-a-publisher": "Only a publisher's or an admin's account may send notifications.",
  "not-a-repository": "Only a repository's account has matching parameters.",
  "switched-off": "This account is switched off.",
  "unknown-repository": "No repository has this id.",
  "unknown-notification": "There is no such notification.",
  "hidden-notification": "There is no such notification.",
  "foreign-content": "This content is not for this account.",
  "unrouted-content": "This notification has not been routed, so its content is only for its sender.",
  "no-content": "This notification has no such content, or no longer has it.",
};

export type RefusalKind = keyof typeof EXPLANATIONS;

/** A request that will not be served. Which status that means is in each version's description. */
export class Refusal extends Error {
  constructor(readonly kind: RefusalKind) {
    super(EXPLANATIONS[kind]);
  }
}

/** Ends a call with this reply, from however deep in it. */
export class EarlyReply extends Error {
  constructor(readonly reply: Reply) {
    super(`An early ${reply.status}`);
  }
}
