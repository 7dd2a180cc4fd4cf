import { InputError } from "../model/errors.js";
import { LimitError } from "../model/limits.js";
import { quote } from "../model/violations.js";
import type { Call, ListItem, Sending } from "./behaviour.js";
import type { Body } from "./body.js";
import { assemble } from "./deposit.js";
import { wrongType } from "./envelope.js";
import { isObject } from "./structure.js";

const SHAPE = '{"id": ..., "notification": {...}}';

function readItem(item: unknown, body: Body, call: Call): ListItem {
  const id = isObject(item) ? (item.id ?? null) : null;
  if (!isObject(item) || !("id" in item) || !isObject(item.notification)) {
    return { id, error: new InputError(`Each item must be ${SHAPE}.`) };
  }
  try {
    return {
      id,
      deposit: assemble(call.behaviour.sending.readSubmission(item.notification, body, call), undefined, call),
    };
  } catch (error) {
    if (error instanceof InputError) return { id, error };
    throw error;
  }
}

/** Reads each item by itself, so that a bad one spoils no other. */
export const readList: Sending["readList"] = (body, call) => {
  const { limits } = call.state;
  if (body.mediaType !== "application/json") throw wrongType(body, "application/json; a list cannot carry packages");
  const items = body.json();
  if (!Array.isArray(items)) throw new InputError(`The body must be a list of ${SHAPE}, but is ${quote(items)}.`);
  if (items.length > limits.list_length) throw new LimitError("The list is too long", "list_length", limits);
  return items.map((item) => readItem(item, body, call));
};
