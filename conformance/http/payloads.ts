export interface Payload {
  type: string;
  content: string | Uint8Array<ArrayBuffer>;
  /** Stands for binary content in reports. */
  outline?: string;
}

export interface Part {
  name: string;
  filename?: string;
  type: string;
  content: string | Uint8Array;
}

export function json(value: unknown): Payload {
  return { type: "application/json", content: JSON.stringify(value) };
}

/** Written here rather than by FormData, which can send neither multipart/related nor a file without a name. */
export function multipart(type: string, parts: Part[]): Payload {
  const boundary = "fakerouter-boundary-5f0c9a1e";
  const pieces = [
    ...parts.flatMap(({ name, filename, type, content }) => [
      `--${boundary}\r\nContent-Disposition: form-data; name="${name}"${filename ? `; filename="${filename}"` : ""}\r\n`,
      `Content-Type: ${type}\r\n\r\n`,
      content,
      "\r\n",
    ]),
    `--${boundary}--\r\n`,
  ];
  const outline = pieces.map((piece) => (typeof piece === "string" ? piece : `(${piece.length} bytes)`)).join("");
  const content = joinBytes(
    pieces.map((piece) => (typeof piece === "string" ? new TextEncoder().encode(piece) : piece)),
  );
  return { type: `${type}; boundary=${boundary}`, content, outline };
}

export function joinBytes(chunks: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
