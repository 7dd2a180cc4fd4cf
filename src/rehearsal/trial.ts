import { answer } from "../apis/answer.js";
import type { Behaviour, Call, OpenedPackage, ReadDeposit, Upload } from "../apis/behaviour.js";
import { readingCall } from "../apis/reading-call.js";
import { errorPage, type Reply } from "../apis/reply.js";
import { matchOperation } from "../http/match-operation.js";
import { mediaTypeOf } from "../http/media-type.js";
import type { Runtime } from "../http/runtime.js";
import type { Account } from "../model/config.js";
import type { Finding } from "../model/errors.js";
import type { Notification } from "../model/notification.js";
import type { ApiName } from "../model/services.js";
import type { PackageContents } from "../packages/read-package.js";
import { type Answer, answerOf, errorsIn } from "./answers.js";
import { scratchCopy } from "./scratch.js";
import { type Action, asBody, contentOf, type FileSet, pathFor } from "./submissions.js";

export const DEFAULT_ORIGIN = "http://127.0.0.1:4010";

export interface Attempt {
  reply: Reply;
  answer: Answer;
  errors: Finding[];
}

/** What a service made of the files that it was sent. */
interface Observed {
  /** The package, even if it was then refused. */
  contents?: PackageContents;
  /** Each with its position, if it came in a list. */
  deposits: { deposit: ReadDeposit; index?: number }[];
}

export interface Trial extends Pick<Observed, "contents"> {
  validation: Attempt;
  sending: Attempt;
  routed: { notification: Notification; deposit: ReadDeposit; index?: number }[];
}

/** The service, opening a package only once, and noting in `observed` what it read last. */
function observing(behaviour: Behaviour, observed: Observed): Behaviour {
  const { sending } = behaviour;
  const openings = new Map<string | undefined, Promise<OpenedPackage>>();
  let last: { zip: Upload; opened: OpenedPackage } | undefined;
  return {
    ...behaviour,
    sending: {
      ...sending,
      async openPackage(zip, format, call) {
        const opening = openings.get(format) ?? sending.openPackage(zip, format, call);
        openings.set(format, opening);
        last = { zip, opened: await opening };
        return last.opened;
      },
      chooseArticle(contents, zipName, limits) {
        observed.contents = contents;
        return sending.chooseArticle(contents, zipName, limits);
      },
      receive(arrival, self) {
        const received = sending.receive(arrival, self);
        observed.deposits = [{ deposit: { arrival, received, ...last, issues: [] } }];
        return received;
      },
      readList(body, call) {
        const items = sending.readList(body, call);
        observed.deposits = items.flatMap((item, index) => ("deposit" in item ? { deposit: item.deposit, index } : []));
        return items;
      },
    },
  };
}

/** Has an empty copy of the router answer `/validate` and then `/notification`. */
export async function tryOut(runtime: Runtime, api: ApiName, set: FileSet, sender: Account): Promise<Trial> {
  const scratch = scratchCopy(runtime);
  const { state } = scratch;
  const observed: Observed = { deposits: [] };
  const content = contentOf(set, api);
  const reading = readingCall(scratch, api, DEFAULT_ORIGIN);
  const call: Call = {
    ...reading,
    method: "POST",
    key: sender.key,
    caller: sender,
    body: async () => asBody(content, api, state),
    mediaType: mediaTypeOf(content.type),
    behaviour: observing(reading.behaviour, observed),
  };
  async function attempt(action: Action): Promise<Attempt> {
    const path = pathFor(set, action);
    const match = matchOperation(call.version.operations, call.method, path);
    const reply = "allowed" in match ? errorPage(404, "There is no such path.") : await answer({ ...call, ...match });
    const said = answerOf({ url: call.base + path }, reply);
    return { reply, answer: said, errors: errorsIn(reply, said) };
  }
  const validation = await attempt("validate");
  const sending = await attempt("notification");
  const stored = state.ledger(call.behaviour.service).deposits;
  const routed = observed.deposits.flatMap((read, at) => (stored[at] ? { ...read, notification: stored[at] } : []));
  return { validation, sending, routed, contents: observed.contents };
}
