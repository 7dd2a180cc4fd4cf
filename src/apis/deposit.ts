import type { Account } from "../model/config.js";
import { InputError } from "../model/errors.js";
import { checkAffiliations } from "../model/limits.js";
import type { Metadata } from "../model/metadata.js";
import type { Notification, Submission } from "../model/notification.js";
import type { Arrival } from "../model/policy.js";
import { filesAndJats } from "../model/services.js";
import { quote } from "../model/violations.js";
import { fieldFault } from "../validation/remark.js";
import { callerOf } from "./answer.js";
import type { Call, OpenedPackage, ReadDeposit, Sending } from "./behaviour.js";
import { Refusal } from "./refusal.js";

export const FORMAT_FIELD = "content.packaging_format";

export const checkSender: Sending["checkSender"] = ({ role, enabled }) => {
  if (role === "repository") throw new Refusal("not-a-publisher");
  if (!enabled) throw new Refusal("switched-off");
};

export function senderOf(call: Call): Account {
  const caller = callerOf(call);
  call.behaviour.sending.checkSender(caller, call);
  return caller;
}

/** The code that reads zips and XML is loaded by the first package, not at start-up. */
export const packageReader = (): Promise<typeof import("../packages/read-package.js")> =>
  import("../packages/read-package.js");

export const openPackage: Sending["openPackage"] = async ({ bytes, name }, format, { behaviour, state }) => {
  const wanted = filesAndJats[behaviour.service];
  if (format !== wanted) {
    const fault = format ? `is ${quote(format)}, which cannot be sent` : "is missing";
    throw new InputError(
      fieldFault(FORMAT_FIELD, `${fault}. Name the packaging format as "${wanted}".`, "packaging-format"),
    );
  }
  const { readPackage, articleOf } = await packageReader();
  const contents = await readPackage(bytes, name, state.limits);
  const files = contents.files.map((file) => file.name);
  const chosen = await behaviour.sending.chooseArticle(contents, name, state.limits);
  if (chosen) return { files, contents, ...chosen };
  const xml = articleOf(contents, name);
  const { name: articleFile, article } = xml;
  return { files, contents, xml, articleFile, article, issues: [...contents.issues, ...article.doubts] };
};

export const receive: Sending["receive"] = ({ submission, article, package: contents }, behaviour) => {
  let metadata = article
    ? behaviour.sending.merge(submission.metadata, behaviour.sending.adapt(article))
    : submission.metadata;
  const embargo = metadata.embargo && behaviour.sending.completeEmbargo(metadata.embargo);
  if (embargo !== metadata.embargo) metadata = { ...metadata, embargo };
  return { submission: { ...submission, metadata }, package: contents };
};

/** An arrival or a received deposit, with some members of its metadata replaced. */
export function withMetadata<T extends { submission: Submission }>(deposit: T, changes: Metadata): T {
  const { submission } = deposit;
  return { ...deposit, submission: { ...submission, metadata: { ...submission.metadata, ...changes } } };
}

export function assemble(submission: Submission, opened: OpenedPackage | undefined, call: Call): ReadDeposit {
  const { author = [], contributor = [] } = submission.metadata;
  const links = [...author, ...contributor].reduce((sum, { affiliations = [] }) => sum + affiliations.length, 0);
  checkAffiliations(links, 0, "The notification", call.state.limits);
  const arrival: Arrival = {
    submission,
    publisher: callerOf(call),
    article: opened?.article,
    package: opened && { pdfs: opened.files.filter((name) => /\.pdf$/i.test(name)), article: opened.articleFile },
  };
  const received = call.behaviour.sending.receive(arrival, call.behaviour);
  return { arrival, received, opened, issues: opened?.issues ?? [] };
}

/** Reads what `/validate` and `/notification` both take. */
export async function readDeposit(call: Call): Promise<ReadDeposit> {
  const { behaviour } = call;
  senderOf(call);
  const body = await call.body();
  const { json, zip, issues } = behaviour.sending.openEnvelope(body, call);
  const submission = behaviour.sending.readSubmission(json(), body, call);
  const opened = zip && (await behaviour.sending.openPackage(zip, submission.content?.packaging_format, call));
  const deposit = assemble(submission, opened, call);
  return { ...deposit, zip, issues: [...issues, ...deposit.issues] };
}

export function store(deposits: ReadDeposit[], call: Call): Notification[] {
  const contents = deposits.map(({ received, zip }) => ({ received, zip: zip?.bytes }));
  return call.state.deposit(call.behaviour.service, callerOf(call), contents);
}

/** Reads and stores what was sent to `/notification`. */
export const accept = async (call: Call): Promise<Notification> =>
  store([await readDeposit(call)], call)[0] as Notification;

export const locationOf = ({ id }: Notification, { base }: Call): string => `${base}/notification/${id}`;
