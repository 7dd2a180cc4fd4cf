import type { MatchParameters } from "../../../model/config.js";
import { InputError } from "../../../model/errors.js";
import { fieldFault } from "../../../validation/remark.js";
import { callerOf } from "../../answer.js";
import type { Body } from "../../body.js";
import { partNamed } from "../../envelope.js";
import { around, type Quirk, quirk, withOperations } from "../../quirk.js";
import { Refusal } from "../../refusal.js";
import { errorReply } from "../../reply.js";
import { isObject } from "../../structure.js";
import { pickLists, readLists, repositoryOf, saveLists } from "../config.js";
import { type ListName, listNames, type Redundancy } from "../match-lists.js";

const BY_LETTERS: Redundancy = {
  name: (longer, shorter) => longer.includes(shorter),
  email: (email, domain) => email.endsWith(domain),
};

/** The lists in a request, passing over whatever is not one of them. */
async function readListsLoosely(body: Body): Promise<MatchParameters> {
  if (body.mediaType !== "application/json") return readLists(body);
  const json = body.json();
  const lists = pickLists(isObject(json) ? json : {});
  const [field] =
    Object.entries(lists).find(([, list]) => list.some((item: unknown) => typeof item !== "string")) ?? [];
  if (field) throw new InputError(fieldFault(field, "must hold only strings."));
  return lists;
}

export const configQuirks: Quirk[] = [
  quirk({
    id: "config-only-lists",
    documented: "`GET /config` has `id`, `repository` and two dates, and is closed to a switched-off account.",
    deployed:
      "It has only the lists that have been set, is open to such an account, and gives 500 if none has been set.",
    serving: (base, { crash }) =>
      around(base, ["getConfig"], (call) => {
        const { match = crash("This repository has never saved any matching parameters.") } = repositoryOf(call);
        return { status: 200, json: Object.fromEntries(listNames.map((name) => [name, match[name]])) };
      }),
  }),
  quirk({
    id: "config-updated-by-key",
    documented: "v3's `POST /config` replaces everything. There is no `PATCH`.",
    deployed:
      "It replaces only the lists that are sent, and ignores other keys. `PATCH` appends to them. A name that holds another, or an address that ends in a listed domain, is dropped even if the likeness starts inside a word.",
    serving: (base) => ({
      ...withOperations(base, (operations) => [
        ...operations,
        ...operations.filter(({ id }) => id === "setConfig").map((post) => ({ ...post, method: "PATCH" })),
      ]),
      ...around(base, ["setConfig"], async (call) => {
        const { id } = repositoryOf(call);
        const lists = await readListsLoosely(await call.body());
        const kept = call.method === "PATCH" ? call.state.accounts.get(id)?.match : undefined;
        const joined = Object.entries(lists).map(([name, list]) => [
          name,
          [...(kept?.[name as ListName] ?? []), ...list],
        ]);
        return saveLists(id, Object.fromEntries(joined), call, BY_LETTERS);
      }),
    }),
  }),
  quirk({
    id: "config-csv-read-plainly",
    documented: "A CSV file has the template's columns.",
    deployed:
      "Only commas part its cells, and only its first line has headings. A heading needs just a keyword in it, so `Domains;Grants` is one column of domains. Cells under no heading are ignored, and a keyword's second heading is 400.",
    wraps: ["config-updated-by-key"],
    serving: (base) =>
      around(base, ["setConfig"], async (call, next) => {
        repositoryOf(call);
        const body = await call.body();
        const file = partNamed(body, "file");
        if (!file) return next(call);
        const lists = (await import("../real-csv.js")).readCsvPlainly(file.csv(), file.filename || "The CSV file");
        const asJson: Body = { ...body, parts: undefined, mediaType: "application/json", json: () => lists };
        return next({ ...call, body: async () => asJson });
      }),
  }),
  quirk({
    id: "config-csv-name-checked",
    documented: "A CSV file goes in the part `file`.",
    deployed: "Its name must also end in `.csv`, in lower case.",
    wraps: ["config-updated-by-key", "config-csv-read-plainly"],
    serving: (base, { sign }) =>
      around(base, ["setConfig"], async (call, next) => {
        repositoryOf(call);
        const file = partNamed(await call.body(), "file");
        if (!file || file.filename?.endsWith(".csv")) return next(call);
        return sign(errorReply(400, "The file's name must end in .csv, in lower case. Rename it."));
      }),
  }),
  quirk({
    id: "config-by-id",
    documented: "There is only `/config`, for a repository.",
    deployed: "There is also `/config/{repo_id}`, for that repository or an admin. An admin gets 400 from `/config`.",
    wraps: ["config-only-lists", "config-updated-by-key", "config-csv-read-plainly", "config-csv-name-checked"],
    serving: (base, { sign }) => ({
      ...withOperations(base, (operations) => [
        ...operations,
        ...operations.filter(({ path }) => path === "/config").map((one) => ({ ...one, path: "/config/{repo_id}" })),
      ]),
      ...around(base, ["getConfig", "setConfig"], (call, next) => {
        const caller = callerOf(call);
        const id = call.params.repo_id;
        if (caller.role !== "admin") {
          return !id || id === caller.id
            ? next(call)
            : sign(errorReply(403, "An account has only its own parameters."));
        }
        if (!id) return sign(errorReply(400, "An admin must name a repository: /config/{repo_id}."));
        const repository = call.state.accounts.get(id);
        if (repository?.role !== "repository") throw new Refusal("unknown-repository");
        return next({ ...call, caller: repository });
      }),
    }),
  }),
];
