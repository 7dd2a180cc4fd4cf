import { errorReply, type Reply } from "../../apis/reply.js";
import { control as operations } from "../../generated/control-operations.js";
import type { QueryParameter } from "../../model/contract.js";
import { InputError, StorageError } from "../../model/errors.js";
import { LimitError, type Limits } from "../../model/limits.js";
import { quote } from "../../model/violations.js";
import { parseJson } from "../../text/json.js";
import type { Fault } from "../faults.js";
import { matchOperation } from "../match-operation.js";
import { readBytes } from "../read-bytes.js";
import { readQuery } from "../read-query.js";
import type { ClockChange, Control, Generation } from "./control.js";

type Query = Record<string, string | number | undefined>;
type Route = (control: Control, input: { query: Query; body: unknown }) => Reply | Promise<Reply>;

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
  deliveries: (control, { query }) => paged(query, control.deliveries),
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

/** Serves a request under `/_fake`. A body is read as JSON whatever its type, so that `curl -d` is enough. */
export async function serveControl(control: Control, request: Request, limits: Limits): Promise<Reply> {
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
    refuseUnknown(searchParams, match.operation.query);
    const bytes = await readBytes(request, "json_bytes", limits);
    const body = bytes.length > 0 ? parseJson(bytes, "The body", limits) : {};
    return await routes[match.operation.id](control, { query: readQuery(match.operation.query, searchParams), body });
  } catch (error) {
    if (error instanceof StorageError) return errorReply(507, error.message);
    if (error instanceof InputError) return errorReply(error instanceof LimitError ? 413 : 400, error.message);
    throw error;
  }
}
