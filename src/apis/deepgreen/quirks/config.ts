import type { Operation } from "../../../model/contract.js";
import { InputError } from "../../../model/errors.js";
import { checkMatchLists } from "../../../model/limits.js";
import { callerOf } from "../../answer.js";
import type { Call } from "../../behaviour.js";
import { around, type Blame, type Quirk, quirk, withOperations } from "../../quirk.js";
import { errorPage, type Reply } from "../../reply.js";
import { isObject } from "../../structure.js";
import { configView, readCsv, replaceLists } from "../config.js";

const OPERATIONS: Operation[] = ["/config", "/config/{repo_id}"].flatMap((path) => [
  { id: "getConfig", method: "GET", path, keyRequired: true, query: [] },
  { id: "setConfig", method: "POST", path, keyRequired: true, query: [] },
]);

const DONE: Reply = { status: 200, headers: { "content-type": "text/html; charset=utf-8" } };

/** Whose parameters are meant. An admin that names nobody is told that all is well. */
function subjectOf(call: Call, { stop }: Blame): string {
  const { id, role } = callerOf(call);
  const named = call.params.repo_id;
  if (role === "admin") return named ?? stop(DONE);
  if (named) stop(errorPage(401, "Only an admin may name a repository."));
  return role === "repository" ? id : stop(errorPage(400, "Only a repository has matching parameters."));
}

export const configQuirks: Quirk[] = [
  quirk({
    id: "v1-config",
    documented: "v1 has no `/config`.",
    deployed:
      "A repository can get and replace its matching parameters there, and an admin anyone's at `/config/{repo_id}`.",
    wraps: ["error-has-status"],
    serving: (base, blame) => ({
      ...withOperations(base, (operations) => [...operations, ...OPERATIONS]),
      handlers: {
        ...base.handlers,
        getConfig: (call) => ({ status: 200, json: configView(subjectOf(call, blame), call) }),
        async setConfig(call) {
          const id = subjectOf(call, blame);
          const body = await call.body();
          const json = body.mediaType === "application/json" ? body.json() : await readCsv(body);
          if (Array.isArray(json) && json.length > 0) blame.crash("The body is a list, not an object.");
          if (!isObject(json) || Object.keys(json).length === 0) throw new InputError("There is nothing to save.");
          checkMatchLists(json, call.state.limits);
          const account = call.state.accounts.get(id);
          if (account?.role === "repository") call.state.setMatch(id, replaceLists(account.match, json));
          return DONE;
        },
      },
      reject: (error, call) =>
        call.operation.id === "setConfig" ? errorPage(400, error.message) : base.reject(error, call),
    }),
  }),
  quirk({
    id: "v1-config-refuses-csv",
    documented: "The server has code to read a CSV upload at `/config`; with this quirk off, the fake reads one.",
    deployed: "That code is never reached: anything but JSON gives 415.",
    wraps: ["v1-config"],
    serving: (base, blame) =>
      around(base, ["setConfig"], (call, next) => {
        if (call.mediaType === "application/json") return next(call);
        subjectOf(call, blame);
        return blame.sign(errorPage(415, "Send the matching parameters as application/json."));
      }),
  }),
];
