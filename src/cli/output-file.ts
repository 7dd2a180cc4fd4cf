import { accessSync, constants, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../model/errors.js";

/** Found out before a run, a bad path does not waste the run's deposits. */
export function prepare(path: string): void {
  onFile("write", path, () => {
    mkdirSync(dirname(path), { recursive: true });
    const found = statSync(path, { throwIfNoEntry: false });
    if (found?.isDirectory()) throw new Error("it is a folder");
    accessSync(found ? path : dirname(path), constants.W_OK);
  });
}

export function save(path: string, text: string): void {
  onFile("write", path, () => writeFileSync(path, text));
}

export function onFile<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new InputError(`Cannot ${verb} ${path}: ${(error as Error).message}.`);
  }
}
