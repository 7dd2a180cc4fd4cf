import type { LoggedRequest } from "../../http/journal-entry.js";
import type { Markup } from "../visit.js";
import { fileSize } from "../wording.js";
import { Time } from "./basics.js";
import { Message } from "./message.js";

function toneOf(status: number): string {
  if (status === 0 || status >= 500) return "bad";
  return status >= 400 ? "warn" : "good";
}

const Parts = ({ parts }: Required<Pick<LoggedRequest, "parts">>): Markup => (
  <table class="list parts">
    <thead>
      <tr>
        <th>Part</th>
        <th>File name</th>
        <th>Type</th>
        <th class="end">Size</th>
      </tr>
    </thead>
    <tbody>
      {parts.map(({ name, filename, type, size }) => (
        <tr>
          <td>{name}</td>
          <td>{filename ?? <span class="muted">none</span>}</td>
          <td>{type ?? <span class="muted">none</span>}</td>
          <td class="end">{size === undefined ? <span class="muted">not all read</span> : fileSize(size)}</td>
        </tr>
      ))}
    </tbody>
  </table>
);

function Contents({ headers, body, bodySize, parts, status, answer }: LoggedRequest): Markup {
  if (!headers) return <p class="muted">Its headers and body were dropped to make room for later ones.</p>;
  const isBare = Object.keys(headers).length === 0 && !body && !parts;
  const size = bodySize ? `, with a body of ${fileSize(bodySize)}` : "";
  return (
    <div class="stack">
      <Message title={`Request${isBare ? ", with no headers or body" : size}`} headers={headers} body={body}>
        {parts && <Parts parts={parts} />}
      </Message>
      {status >= 400 && <Message title={`Answer ${status}${answer ? "" : ", with no body"}`} body={answer} />}
    </div>
  );
}

/** A request in the journal, which opens to show what was sent and answered. */
export function RequestRow({ request }: { request: LoggedRequest }): Markup {
  const { id, time, method, path, query, status, operation, account, error, fault, quirk } = request;
  const search = Object.entries(query).map(([name, value]) => `${name}=${value}`);
  return (
    <tr id={`request-${id}`}>
      <td class="status">
        <span class={`badge ${toneOf(status)}`}>{status || "dropped"}</span>
      </td>
      <td class="subject">
        <details class="opens">
          <summary>
            <code>
              <strong>{method}</strong> {path}
              <span class="muted">{search.length > 0 && `?${search.join("&")}`}</span>
            </code>
            <span class="muted remark">
              {fault !== undefined && <span class="tag">fault {fault}</span>}{" "}
              {quirk && <span class="tag">quirk {quirk}</span>} {error}
            </span>
          </summary>
          <Contents {...request} />
        </details>
      </td>
      <td class="parties">
        <div>{operation ?? "No such operation"}</div>
        <div class="muted">{account ?? "no account"}</div>
      </td>
      <td class="when end">
        <Time of={time} />
      </td>
    </tr>
  );
}
