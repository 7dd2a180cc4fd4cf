import type { Runtime } from "../http/runtime.js";
import type { Account } from "../model/config.js";
import { apiNames, serviceNames, serviceOf, serviceTitles } from "../model/services.js";
import { DAY, formatDay, formatTime } from "../model/time.js";
import type { RunningServer } from "../node/running-server.js";

const MOST_ACCOUNTS = 20;

const shellQuoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

function table(rows: string[][]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(width(column))).join("  ")}`.trimEnd());
}

const accountRow = ({ id, key, role, enabled, organisation = "" }: Account): string[] => [
  id,
  key,
  enabled ? role : `${role}, switched off`,
  organisation,
];

function sftpLines({ host, port, fingerprint }: NonNullable<RunningServer["sftp"]>, accounts: Account[]): string[] {
  const publisher = accounts.find(({ role, enabled }) => role === "publisher" && enabled);
  const heading = `SFTP is on port ${port}, with the host key ${fingerprint}`;
  if (!publisher) return ["", heading, "No account can sign in: it takes a publisher that is switched on."];
  const { id, key } = publisher;
  const hash = fingerprint.replace("SHA256:", "");
  // A key that is new at each start must not go into known_hosts.
  return [
    "",
    heading,
    `  sftp -P ${port} -o NoHostAuthenticationForLocalhost=yes ${id}@${host}  # the password is ${id}'s key`,
    `  curl --insecure --hostpubsha256 ${hash} -u ${shellQuoted(`${id}:${key}`)} ${shellQuoted(`sftp://${host}:${port}/xfer/`)}`,
  ];
}

function swordLines(accounts: Account[]): string[] {
  const rows = accounts.flatMap(({ id, enabled, sword }) => (enabled && sword ? [[id, sword.collection]] : []));
  return rows.length > 0 ? ["", "DeepGreen pushes by SWORD to:", ...table(rows.slice(0, MOST_ACCOUNTS))] : [];
}

/** What a new user needs to see once the server listens. */
export function banner({ state, quirks, routing }: Runtime, { url, token, sftp }: RunningServer): string {
  const accounts = state.accounts.all();
  const { clock, settings } = state;
  const reader = accounts.find(({ role }) => role === "repository") ?? accounts[0];
  const query = `since=${formatDay(clock.now() - 30 * DAY)}&pageSize=2`;
  const feed = reader ? `/routed/${reader.id}?${query}&api_key=${encodeURIComponent(reader.key)}` : `/routed?${query}`;
  const frozen = clock.frozenAt !== undefined;
  const waits = routing === "manual" || (frozen && settings.routingDelay > 0);
  return [
    "",
    `fakerouter behaves ${quirks.length > 0 ? `with ${quirks.length} of the real servers' quirks` : "as documented"}.`,
    ...(frozen ? [`The clock is frozen at ${formatTime(clock.now())}.`] : []),
    ...(waits ? ["Deposits stay queued until POST /_fake/route."] : []),
    "",
    ...table([
      ...serviceNames.flatMap((service) =>
        apiNames
          .filter((api) => serviceOf[api] === service)
          .map((api, index) => [index === 0 ? serviceTitles[service] : "", `${url}/api/${api}`]),
      ),
      ["Dashboard", token ? `${url}/?token=${encodeURIComponent(token)}` : `${url}/`],
      ["Control API", `${url}/_fake/health`],
    ]),
    "",
    ...table([["Account", "Key", "Role", "Organisation"], ...accounts.slice(0, MOST_ACCOUNTS).map(accountRow)]),
    ...(accounts.length > MOST_ACCOUNTS ? [`  and ${accounts.length - MOST_ACCOUNTS} more, at /_fake/accounts`] : []),
    ...(sftp ? sftpLines(sftp, accounts) : []),
    ...swordLines(accounts),
    "",
    `Try: curl ${shellQuoted(`${url}/api/v3${feed}`)}`,
  ].join("\n");
}
