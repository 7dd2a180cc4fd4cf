import { InputError } from "../../model/errors.js";
import type { Notification } from "../../model/notification.js";
import { openZip, type ZipEntry } from "../../packages/zip.js";
import { addressOf, href, type Markup, type Visit } from "../visit.js";
import { counted, fileSize, number } from "../wording.js";
import { Empty } from "./basics.js";

const MOST_FILES = 500;

interface PackageProps {
  visit: Visit;
  notification: Notification;
  zip?: Uint8Array;
}

function Listing({ visit, notification, zip }: Required<PackageProps>): Markup {
  let entries: ZipEntry[];
  try {
    entries = openZip(zip, "The package", visit.runtime.state.limits).entries;
  } catch (error) {
    // The servers as deployed store packages that they cannot open.
    if (error instanceof InputError) return <p class="notice bad">{error.message}</p>;
    throw error;
  }
  const address = addressOf(visit, notification);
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
              <a href={href("download", { ...address, file: name })}>{name}</a>{" "}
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

export function PackageFiles({ visit, notification, zip }: PackageProps): Markup {
  const { given } = notification;
  const why = given
    ? "It came with no package, and with no link to one."
    : "This notification was sent as metadata alone.";
  if (!zip) return <Empty title="No package">{why}</Empty>;
  return (
    <div class="stack">
      {visit.runtime.state.hasExpired(notification) && (
        <p class="notice warn">This package has expired. The APIs no longer serve it, but you can still get it here.</p>
      )}
      <p class="row">
        <a class="button primary" href={href("download", addressOf(visit, notification))}>
          Download the package ({fileSize(zip.length)})
        </a>
        <span class="muted">
          {given && !given.zip ? "Made up, since none came with it." : "As it was sent."} A download from here is not
          logged as a delivery.
        </span>
      </p>
      <Listing visit={visit} notification={notification} zip={zip} />
    </div>
  );
}
