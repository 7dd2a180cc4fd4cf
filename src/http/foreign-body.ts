// Under jsdom, FormData and Blob are not the ones that Request was written for, and reading one through it never ends.
import { joinBytes } from "../text/join-bytes.js";
import { readBlob } from "../text/read-blob.js";
import { afterWaiting } from "./real-time.js";

type Encoded = { bytes: Uint8Array<ArrayBuffer>; type: string };

const PATIENCE_MS = 1000;
const UNREADABLE_FORM =
  "Node cannot read a Request that was made with jsdom's FormData. Give the form to router.fetch in its second " +
  "argument, or run this test in the node environment.";

const encoder = new TextEncoder();

/** As the HTML standard has browsers write a form. */
async function encodeForm(form: FormData): Promise<Encoded> {
  const boundary = `----fakerouter-${Math.random().toString(36).slice(2)}`;
  const withCrLf = (text: string): string => text.replace(/\r\n?|\n/g, "\r\n");
  const quoted = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const pieces: Uint8Array[] = [];
  for (const [name, value] of [...form]) {
    const isText = typeof value === "string";
    const file = isText
      ? ""
      : `; filename=${quoted(value.name)}\r\nContent-Type: ${value.type || "application/octet-stream"}`;
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(withCrLf(name))}${file}\r\n\r\n`;
    pieces.push(
      encoder.encode(head),
      isText ? encoder.encode(withCrLf(value)) : await readBlob(value),
      encoder.encode("\r\n"),
    );
  }
  pieces.push(encoder.encode(`--${boundary}--\r\n`));
  return { bytes: joinBytes(pieces) as Encoded["bytes"], type: `multipart/form-data; boundary=${boundary}` };
}

/** Such a form is past mending once it is inside a Request. Any other is in memory, and is read at once. */
function readOrRefuse(request: Request): Promise<ArrayBuffer> {
  return new Promise((resolve, reject) => {
    const refuse = (cause?: unknown): void => reject(new TypeError(UNREADABLE_FORM, { cause }));
    const isMangled = (body: ArrayBuffer): boolean =>
      new TextDecoder().decode(body.slice(0, 18)) === "[object FormData]";
    const settle = (body: ArrayBuffer): void => (isMangled(body) ? refuse() : resolve(body));
    request.arrayBuffer().then(settle, refuse).finally(afterWaiting(PATIENCE_MS, refuse));
  });
}

/** The second argument of `fetch`, with the body as the bytes that a browser would send. */
export async function toNative(given: Request | undefined, init: RequestInit = {}): Promise<RequestInit> {
  const body = init.body as FormData | Blob | undefined;
  if (!body) return { ...init, body: given && (await readOrRefuse(given)) };
  const { bytes, type } = "append" in body ? await encodeForm(body) : { bytes: await readBlob(body), type: body.type };
  const headers = new Headers(init.headers ?? given?.headers);
  if (type && !headers.has("content-type")) headers.set("content-type", type);
  return { ...init, headers, body: bytes };
}
