import { InputError } from "../../model/errors.js";
import type { Notification } from "../../model/notification.js";
import { openZip, type ZipEntry } from "../../packages/zip.js";
import type { RouterState } from "../../router/state.js";
import { href, type Markup } from "../visit.js";
import { counted, fileSize, number } from "../wording.js";
import { Empty } from "./basics.js";

const MOST_FILES = 500;

interface PackageProps {
  state: RouterState;
  notification: Notification;
  zip?: Uint8Array;
}

function Listing({ state, notification, zip }: Required<PackageProps>): Markup {
  let entries: ZipEntry[];
  try {
    entries = openZip(zip, "The package", state.limits).entries;
  } catch (error) {
    // The servers as deployed store packages that they cannot open.
    if (error instanceof InputError) return <p class="notice bad">{error.message}</p>;
    throw error;
  }
  return (
    <table class="list files">
      <thead>
        <tr>
          <th>{counted(entries.length, "file")}</th>
          <th class="end">Size</th>
        </tr>
      </thead>
      <tbody>
        {entries.slice(0, MOST_FILES).map(({ name, size }) => (
          <tr>
            <td>
              <a href={href("download", { id: notification.id, file: name })}>{name}</a>{" "}
              {name === notification.package?.article && <span class="tag">the article</span>}
            </td>
            <td class="end">{fileSize(size)}</td>
          </tr>
        ))}
        {entries.length > MOST_FILES && (
          <tr>
            <td colspan={2}>Download the package to see the other {number(entries.length - MOST_FILES)}.</td>
          </tr>
        )}
      </tbody>
    </table>
  );
}

export function PackageFiles({ state, notification, zip }: PackageProps): Markup {
  if (!zip) return <Empty title="No package">This notification was sent as metadata alone.</Empty>;
  return (
    <div class="stack">
      {state.hasExpired(notification) && (
        <p class="notice warn">This package has expired. The APIs no longer serve it, but you can still get it here.</p>
      )}
      <p class="row">
        <a class="button primary" href={href("download", { id: notification.id })}>
          Download the package ({fileSize(zip.length)})
        </a>
        <span class="muted">As it was sent. A download from here is not logged as a delivery.</span>
      </p>
      <Listing state={state} notification={notification} zip={zip} />
    </div>
  );
}
