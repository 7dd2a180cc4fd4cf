// The floor: one prebuilt buffer for every GET, and an upload read to its end and thrown away.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";

const [port, file] = process.argv.slice(2);
const page = readFileSync(file);
const headers = { "content-type": "application/json", "content-length": page.length };

createServer((request, response) => {
  if (request.method === "GET") response.writeHead(200, headers).end(page);
  else request.resume().on("end", () => response.writeHead(201).end());
}).listen(port, "127.0.0.1");
