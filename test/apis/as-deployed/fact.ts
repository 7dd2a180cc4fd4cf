import type { ApiName, RouterOptions } from "../../../src/index.js";
import { clientFor } from "./client.js";

/** Something that a real server is known to do, and the requests that show it. */
export interface Fact {
  name: string;
  api: ApiName;
  /** The quirks that this fact, or another in its table, is there to show. */
  quirks: string[];
  expected: unknown;
  observe(options: RouterOptions): Promise<unknown>;
}

const describeInput = (_, value) => (value === undefined ? "absent" : value instanceof RegExp ? value.source : value);

/** A table of facts. A row holds the arguments of `observe`, and last what the real server gives for them. */
export function table(says: string, apis: string, quirks: string[], rows: unknown[][], observe): Fact[] {
  return apis.split(" ").flatMap((api: ApiName) =>
    rows.map((row) => {
      const inputs = row.slice(0, -1);
      return {
        name: `${api}: ${says} ${JSON.stringify(inputs, describeInput).slice(1, -1).slice(0, 140)}`,
        api,
        quirks,
        expected: row.at(-1),
        observe: async (options) =>
          JSON.parse(JSON.stringify((await observe(clientFor(api, options), ...inputs)) ?? null)),
      };
    }),
  );
}

/** Rows from a grid, such as one of statuses by request and caller. A cell of "-" is not known. */
export function grid(columns: string[], rows: Record<string, string>): string[][] {
  return Object.entries(rows).flatMap(([row, cells]) =>
    cells.split(/ +/).flatMap((cell, index) => (cell === "-" ? [] : [[row, columns[index], cell]])),
  );
}

/** A grid's cell: the status, and the first letter of json, html, zip or empty. */
export const cell = ({ status, kind }) => `${status}${kind[0]}`;

/** Makes a request such as "GET /notification/{queued}/content", after sending whatever its braces stand for. */
export async function requestAs(client, request: string, caller: string, setUps, bodies) {
  const [method, template] = request.split(" ");
  const [, state] = /\{(\w+)\}/.exec(template) ?? [];
  const path = state ? template.replace(`{${state}}`, await setUps[state](client, caller)) : template;
  return client.send(caller, method, path, method === "GET" ? undefined : bodies(path));
}
