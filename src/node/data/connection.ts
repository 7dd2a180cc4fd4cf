import type Database from "libsql";
import { InputError } from "../../model/errors.js";

type Value = string | number | Uint8Array;

/** SQLite's primary result code, if the error is one of SQLite's. */
export function resultCodeOf(error: unknown): number | undefined {
  const { rawCode } = error as { rawCode?: number };
  return rawCode === undefined ? undefined : rawCode & 0xff;
}

export const RESULT = { busy: 5, readOnly: 8, inputOutput: 10, corrupt: 11, full: 13, cannotOpen: 14, notSqlite: 26 };

/**
 * One SQLite file at a time, under the schema name `kept`. It is attached to an empty database, not opened, because
 * libsql's `close` leaves a file open and locked until the last statement has been garbage-collected.
 */
export class Connection {
  private readonly statements = new Map<string, Database.Statement>();

  private constructor(private readonly database: Database.Database) {}

  static async load(): Promise<Connection> {
    const { default: Libsql } = await import("libsql").catch(({ code, message }: NodeJS.ErrnoException) => {
      const cause =
        code === "ERR_MODULE_NOT_FOUND" ? "is not installed" : `cannot be loaded (${message.split("\n")[0]})`;
      throw new InputError(`--data needs the optional package libsql, which ${cause}. Run "npm install libsql".`);
    });
    return new Connection(new Libsql(":memory:"));
  }

  attach(url: string): void {
    this.run("ATTACH ? AS kept", url);
  }

  /** Undoes what has not been committed, and closes the file. */
  detach(): void {
    this.rollBack();
    this.statements.clear();
    if (this.value("SELECT count(*) FROM pragma_database_list WHERE name = 'kept'")) this.exec("DETACH kept");
  }

  /** After some errors, such as a full disk, SQLite has already done so. */
  rollBack(): void {
    if (this.database.inTransaction) this.exec("ROLLBACK");
  }

  exec(sql: string): void {
    this.database.exec(sql);
  }

  run(sql: string, ...values: Value[]): void {
    this.prepared(sql).run(values);
  }

  /** The first column of each row. */
  *column<Cell>(sql: string, ...values: Value[]): Generator<Cell> {
    for (const row of this.prepared(sql).raw().iterate(values)) yield (row as [Cell])[0];
  }

  value<Cell>(sql: string, ...values: Value[]): Cell | undefined {
    return [...this.column<Cell>(sql, ...values)][0];
  }

  private prepared(sql: string): Database.Statement {
    const statement = this.statements.get(sql) ?? this.database.prepare(sql);
    this.statements.set(sql, statement);
    return statement;
  }
}
