import { Skip } from "../errors.js";
import { makeArticle, pack } from "../facts/articles.js";
import { sendPackage } from "../facts/sending.js";
import type { Answer } from "../http/answer.js";
import { type Account, nameOf } from "../http/callers.js";
import type { Client } from "../http/client.js";
import { at, show } from "../json.js";
import { rule } from "../rule.js";

export const senders = [
  rule({
    id: "deposit.belongs-to-its-sender",
    level: "must",
    says: "When two publishers deposit at the same moment, each deposit is filed under the account that sent it.",
    source: "notification",
    needs: ["publisherKey", "otherPublisherKey", "write", "writeAsOther"],
    after: ["deposit.accepts-package", "deposit.ids-are-unique"],
    async check({ api }) {
      const [first, second] = [await pack(api, await makeArticle(api)), await pack(api, await makeArticle(api))];
      const [one, other] = await Promise.all([sendPackage(api, first), sendPackage(api, second, "otherPublisher")]);
      if (one.id === undefined || other.id === undefined)
        throw new Skip("Needs an --other-publisher-key that may deposit.", ["--other-publisher-key"]);
      const isOwned = [
        await isSendersAlone(api, one.id, "publisher", "otherPublisher"),
        await isSendersAlone(api, other.id, "otherPublisher", "publisher"),
      ];
      const [account, otherAccount] = [one, other].map(({ glimpse }) => at(glimpse?.json, "provider.id"));
      if (account && account === otherAccount)
        other.glimpse?.fail("a `provider.id` for each publisher", `${show(account)} for both`, one.glimpse as Answer);
      if (!(account && otherAccount) && isOwned.includes(false))
        throw new Skip("Both publishers got the same answers for the deposits, so nothing shows whose they are.");
    },
  }),
];

const isServed = ({ isSuccess, isRedirect }: Answer): boolean => isSuccess || isRedirect;

/** Fails only if the stranger has what the sender has not. Being open to both, or to neither, is for other rules. */
async function isSendersAlone(api: Client, id: string, sender: Account, stranger: Account): Promise<boolean> {
  let isAlone = false;
  for (const url of [api.notificationUrl(id), api.contentUrl(id)]) {
    // The sender asks before and after, since the deposit may be stored late, or deleted, in between.
    const before = await api.probe({ url, as: sender });
    const strangers = await api.probe({ url, as: stranger });
    if (!isServed(strangers)) isAlone ||= isServed(before);
    else if (!isServed(before) && !isServed(await api.probe({ url, as: sender })))
      before.fail(`what ${nameOf(sender)} sent to be its own`, `it is served only to ${nameOf(stranger)}`, strangers);
  }
  return isAlone;
}
