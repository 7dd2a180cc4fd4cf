import type { Call } from "../apis/behaviour.js";
import { convert } from "../apis/deepgreen/convert.js";
import { readingCall } from "../apis/reading-call.js";
import type { Runtime } from "../http/runtime.js";
import type { Account, PackageFormat, SwordSettings } from "../model/config.js";
import { InputError } from "../model/errors.js";
import type { Notification } from "../model/notification.js";
import { atomEntry, type Outgoing } from "./entry.js";
import { type Push, packagingOf } from "./requests.js";
import { censorFor } from "./shown.js";

/** The package in a format, from the same cache as a download of it; or why there is none. */
async function packageIn(format: PackageFormat, notification: Notification, call: Call): Promise<Push["zip"]> {
  const { state, behaviour } = call;
  const zip = await state.packageOf(notification);
  if (!zip) return "The notification has no package.";
  if (state.hasExpired(notification)) return "The notification's package has expired.";
  const offer = behaviour.retrieving
    .offers(notification, call)
    .find(({ link }) => link?.packaging === packagingOf(format));
  const key = `${notification.id}/${offer?.file ?? `${format}.zip`}`;
  try {
    const make = offer?.make;
    if (make) return await state.cached(key, () => make(zip, state.limits));
    if (format === "SimpleZip" || format === "PDFUnpacked") return zip;
    return await state.cached(key, () => convert(zip, format, state.limits, notification.routing?.at));
  } catch (error) {
    if (error instanceof InputError) return `It cannot be converted to ${format}. ${error.message}`;
    throw error;
  }
}

/** What is to be sent of a notification. Links in it start with `origin`. */
export async function pushOf(
  runtime: Runtime,
  repository: Account,
  notification: Notification,
  origin: string,
): Promise<Push> {
  const { wants = [] } = repository;
  const sword = repository.sword as SwordSettings;
  const has: Push["has"] = (quirk) => runtime.quirks.includes(quirk);
  const call = readingCall(runtime, "v1", origin);
  const isStrict = has("sword-last-format-only");
  const wanted = wants.findLast((one) => isStrict || one !== "PDFUnpacked");
  const format = wanted ?? "SimpleZip";
  const zip =
    isStrict && wanted && !notification.routing?.formats.includes(wanted)
      ? `The notification has no ${wanted} package, and the real sender looks only for the last of «wants» (sword-last-format-only).`
      : await packageIn(format, notification, call);
  const entry = (): string =>
    atomEntry(call.behaviour.retrieving.view(notification, call, "feed") as Outgoing, runtime.state.clock.now());
  return { sword, format, zip, entry, censor: censorFor(sword), has };
}
