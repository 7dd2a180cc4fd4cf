import { type Control, type CoreControl, fits } from "./http/control/control.js";
import type { Runtime } from "./http/runtime.js";
import { listUploads } from "./sftp/uploads.js";
import { listPushes, pushStatusOf, resend } from "./sword/deliveries.js";

/** Adds what SFTP and SWORD have recorded. The protocols themselves are loaded only when they are used. */
export function withDoors(core: CoreControl, { state }: Runtime): Control {
  return {
    ...core,
    accounts: () =>
      core.accounts().map((account) => {
        const { id, sword } = account;
        return sword ? { ...account, sword: { ...sword, ...pushStatusOf(state, id) } } : account;
      }),
    deliveries(filter = {}) {
      const downloads = core.deliveries(filter);
      const pushes = listPushes(state, (about) => fits(about, filter));
      return pushes.length === 0
        ? downloads
        : [...downloads, ...pushes].sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
    },
    resend: (which) => resend(state, which),
    uploads: (filter = {}) => listUploads(state).filter((upload) => fits(upload, filter)),
  };
}
