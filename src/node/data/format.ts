import { InputError } from "../../model/errors.js";
import type { Connection } from "./connection.js";
import type { Settings } from "./settings.js";

/** "fkrt", in SQLite's header. */
const APPLICATION_ID = 0x666b7274;

/** Raise it whenever an older release would misread the tables, `Settings` or `Change`, and go on reading this one. */
const FORMAT_VERSION = 2;

/** Version 1's tables, on which `upgrade` builds. */
const FIRST_SCHEMA = `
  PRAGMA kept.application_id = ${APPLICATION_ID};
  PRAGMA kept.user_version = 1;
  CREATE TABLE kept.settings (id INTEGER PRIMARY KEY CHECK (id = 1), json TEXT NOT NULL);
  CREATE TABLE kept.changes (position INTEGER PRIMARY KEY, json TEXT NOT NULL);
  CREATE TABLE kept.packages (
    notification TEXT NOT NULL,
    start INTEGER NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (notification, start)
  );
`;

export const createTables = (connection: Connection): void => connection.exec(FIRST_SCHEMA);

/** Version 2 has given notifications and adapters' notes among its changes, and secrets. Version 1's rows stay as they are. */
export function upgrade(connection: Connection): void {
  if (connection.value("PRAGMA kept.user_version") === FORMAT_VERSION) return;
  connection.exec(`
    CREATE TABLE kept.secrets (name TEXT PRIMARY KEY, text TEXT NOT NULL);
    PRAGMA kept.user_version = ${FORMAT_VERSION};
  `);
}

export function writeSettings(connection: Connection, settings: Settings): void {
  connection.run("REPLACE INTO settings VALUES (1, ?)", JSON.stringify(settings));
}

/** Throws unless the file is ours, in a format that this release knows. */
export function readSettings(connection: Connection, name: string): Settings {
  if (connection.value("PRAGMA kept.application_id") !== APPLICATION_ID) {
    throw new InputError(`${name} is another application's SQLite database. Give --data a file of its own.`);
  }
  const version = connection.value<number>("PRAGMA kept.user_version") ?? 0;
  if (version > FORMAT_VERSION) {
    throw new InputError(
      `${name} has format version ${version}, which is newer than the ${FORMAT_VERSION} that this release reads. Upgrade fakerouter, or use a new file.`,
    );
  }
  return JSON.parse(connection.value<string>("SELECT json FROM settings") ?? "") as Settings;
}
