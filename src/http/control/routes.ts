import { errorReply, type Reply } from "../../apis/reply.js";
import { control as operations } from "../../generated/control-operations.js";
import type { QueryParameter } from "../../model/contract.js";
import { InputError, StorageError } from "../../model/errors.js";
import { LimitError, type Limits } from "../../model/limits.js";
import type { ApiName } from "../../model/services.js";
import { quote } from "../../model/violations.js";
import { parseJson, parseJsonToServe } from "../../text/json.js";
import type { Fault } from "../faults.js";
import { matchOperation } from "../match-operation.js";
import { readMultipart } from "../read-multipart.js";
import { readQuery } from "../read-query.js";
import type { HttpRequest } from "../request.js";
import { Upload } from "../upload.js";
import type { ClockChange, Control, Generation, Resend } from "./control.js";

type Query = Record<string, string | number | undefined>;
interface Input {
  query: Query;
  search: URLSearchParams;
  body: unknown;
  zip?: Uint8Array;
}
type Route = (control: Control, input: Input) => Reply | Promise<Reply>;

const ok = (json: object): Reply => ({ status: 200, json: { ...json } });

function paged({ page, pageSize, ...filter }: Query, list: (filter: Query) => unknown[]): Reply {
  const all = list(filter);
  const end = Number(page) * Number(pageSize);
  return ok({ page, pageSize, total: all.length, items: all.slice(end - Number(pageSize), end) });
}

// Control's methods check their own arguments, as they must for callers in plain JavaScript.
const routes: Record<(typeof operations)[number]["id"], Route> = {
  health: (control) => ok(control.health()),
  ready: () => ({ status: 200 }),
  accounts: (control, { query }) => paged(query, control.accounts),
  notifications: (control, { query }) => ok(control.notifications(query)),
  addNotifications(control, { query, search, body, zip }) {
    const options = { repository: search.getAll("repository"), zip };
    return { status: 201, json: control.addNotifications(query.api as ApiName, body as object, options) };
  },
  deliveries: (control, { query }) => paged(query, control.deliveries),
  resend: (control, { query }) => ok(control.resend(query as Resend)),
  uploads: (control, { query }) => paged(query, control.uploads),
  requests: (control, { query }) => paged(query, control.requests),
  route: (control) => ok(control.route()),
  reset(control) {
    control.reset();
    return ok(control.health());
  },
  clock: (control, { body }) => ok(control.clock(body as ClockChange)),
  generate: async (control, { body }) => ok(await control.generate(body as Generation)),
  faults: (control, { query }) => paged(query, control.faults),
  addFault: (control, { body }) => ({ status: 201, json: control.addFault(body as Fault) }),
  clearFaults(control, { query }) {
    control.clearFaults(query.id as number | undefined);
    return { status: 204 };
  },
};

/** A misspelt filter would select everything, and with DELETE remove it. */
function refuseUnknown(search: URLSearchParams, parameters: QueryParameter[]): void {
  const names = parameters.map(({ name }) => name);
  const unknown = [...search.keys()].find((name) => name !== "token" && !names.includes(name));
  if (unknown === undefined) return;
  throw new InputError(`There is no parameter ${quote(unknown)}. This route takes ${names.join(", ") || "none"}.`);
}

/** A body is read as JSON whatever its type, so that `curl -d` is enough, unless it is a form with a package. */
async function readInput(request: HttpRequest, isGift: boolean, limits: Limits): Promise<Pick<Input, "body" | "zip">> {
  const contentType = request.headers.get("content-type") ?? "";
  const upload = new Upload(request, limits);
  const parse = isGift ? parseJsonToServe : parseJson;
  if (!isGift || !/^multipart\//i.test(contentType)) {
    const bytes = await upload.readAll("json_bytes");
    return { body: bytes.length > 0 || isGift ? parse(bytes, "The body", limits) : {} };
  }
  const parts = readMultipart(await upload.readAll("package_bytes"), contentType, limits);
  const zip = parts.find(
    ({ name, filename = "" }) => ["content", "package"].includes(name) || /\.zip$/i.test(filename),
  );
  const [json, other] = parts.filter((part) => part !== zip);
  if (!json || other) {
    const found = parts.map(({ name }) => quote(name)).join(", ") || "none";
    throw new InputError(`The form's parts are ${found}. Send the JSON as "metadata", and the package as "content".`);
  }
  return { body: parse(json.bytes, json.filename || json.name, limits), zip: zip?.bytes };
}

/** Serves a request under `/_fake`. */
export async function serveControl(control: Control, request: HttpRequest, limits: Limits): Promise<Reply> {
  const { pathname, searchParams } = new URL(request.url);
  const match = matchOperation(operations, request.method, pathname.replace("/_fake", ""));
  if ("allowed" in match) {
    const allow = match.allowed.join(", ");
    if (allow) return { ...errorReply(405, `This route takes ${allow}.`), headers: { allow } };
    return errorReply(
      404,
      `There is no such route. They are ${[...new Set(operations.map(({ path }) => path))].join(", ")}.`,
    );
  }
  try {
    const { id, query: parameters } = match.operation;
    refuseUnknown(searchParams, parameters);
    const query = readQuery(
      parameters.filter(({ type }) => type !== "array"),
      searchParams,
    );
    const input = await readInput(request, id === "addNotifications", limits);
    return await routes[id](control, { ...input, query, search: searchParams });
  } catch (error) {
    if (error instanceof StorageError) return errorReply(507, error.message);
    if (error instanceof InputError) return errorReply(error instanceof LimitError ? 413 : 400, error.message);
    throw error;
  }
}
