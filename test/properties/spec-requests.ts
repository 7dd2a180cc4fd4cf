// Requests made from a spec's operations, parameters and schemas, and then perhaps damaged.
import fc from "fast-check";
import { sampleNotification, samplePackage } from "../../src/index.js";
import { readSpec, resolve } from "../support/spec.js";

const AWKWARD_TEXT = [
  ...[
    "",
    " ",
    "0",
    "-1",
    "1e3",
    "99999999999999999999",
    "NaN",
    "null",
    "\0",
    "\r\nx: y",
    "\uD800",
    "a\uDC00b",
    "é😀",
    "İß",
  ],
  ...["__proto__", "constructor", "toString", "%", "%zz", "../..", "<b>&", "$&(*[\\", "x".repeat(3000)],
  ...["0000-00-00", "2026-02-30", "0001-01-01", "9999-12-31T23:59:59Z", "2026-03-05T12:00:00+99:99", "9999"],
  ...["http://", "https://é.example/\uD800 a", "https://a.example/\n", "ROR:", "doi", "orcid", "email", "issn"],
];
const FITTING_TEXT = {
  "date-time": ["2026-03-01T09:30:00Z"],
  "calendar-date": ["2026-03-01", "2026", "0001-01-01", "9999-12-31T23:59:59Z", " "],
  "web-address": ["https://press.example/a.pdf", "https://é.example/\uD800 a", "https://a.example/\n", ""],
  months: ["6", "9999", " "],
  "typed-id": ["ROR:0abcde123", "other:1"],
};
const HEADERS = [
  ...["", "text/plain", "application/json", "APPLICATION/JSON; charset=utf-16", "application/x-www-form-urlencoded"],
  ...[
    "multipart/form-data",
    'multipart/related; boundary="',
    "multipart/mixed; boundary=é",
    "multipart/related;boundary=part",
  ],
]
  .map((type) => ({ "content-type": type }))
  .concat([
    { "content-encoding": "gzip" },
    { "content-length": "-1" },
    { "content-length": "1" },
    { range: "bytes=9-1" },
  ]);

const awkwardText = fc.constantFrom(...AWKWARD_TEXT);
const awkwardValue = fc.oneof(
  awkwardText,
  fc.constantFrom(null, true, 0, -1, 1.5, 1e308, [], {}, [null], [[]], [{}], { toString: 1 }),
);
const mostly = (usual, rare, odds = 5) => fc.oneof({ arbitrary: usual, weight: odds }, { arbitrary: rare, weight: 1 });
const sometimes = (arbitrary, odds = 3) => mostly(fc.constant(undefined), arbitrary, odds);
const follow = (name, node) => (node?.$ref ? resolve(name, node.$ref.split("/").slice(1)).node : node);

/** Values that fit a schema. */
function fitting(name, reference) {
  const schema = follow(name, reference) ?? {};
  const [type] = [schema.type].flat();
  const choices = schema.oneOf ?? schema.anyOf ?? schema.allOf;
  if (schema.enum) return fc.constantFrom(...schema.enum);
  if (choices && !type) return fc.oneof(...choices.map((choice) => fitting(name, choice)));
  if (type === "array") return fc.array(fitting(name, schema.items), { maxLength: 2 });
  if (type === "boolean") return fc.boolean();
  if (type === "integer" || type === "number") {
    const { minimum: min = 0, maximum = Infinity } = schema;
    return fc.integer({ min, max: Math.min(maximum, min + 3) });
  }
  if (type === "object") {
    const members = Object.entries(schema.properties ?? {}).map(([key, member]) => [key, fitting(name, member)]);
    return fc.record(Object.fromEntries(members), { requiredKeys: schema.required ?? [] });
  }
  const words = fc.oneof(awkwardText, fc.constantFrom("University of Northwold", "1s", "2026-03-05"));
  return FITTING_TEXT[schema.format] ? fc.constantFrom(...FITTING_TEXT[schema.format]) : words;
}

/** JSON text in which one value may have been replaced, or given another key. */
function jsonText(value) {
  const damage = fc.record({ at: fc.nat(), key: sometimes(awkwardText), put: awkwardValue });
  return fc.tuple(value, sometimes(damage, 2)).map(([original, damage]) => {
    if (!damage) return JSON.stringify(original);
    const root = { json: structuredClone(original) };
    const placesIn = (parent) =>
      Object.entries(parent).flatMap(([key, one]) => [
        [parent, key],
        ...(one && typeof one === "object" ? placesIn(one) : []),
      ]);
    const places = placesIn(root);
    const [parent, key] = places[damage.at % places.length];
    // Assigning `__proto__` would not make a member.
    Object.defineProperty(parent, damage.key ?? key, { value: damage.put, enumerable: true });
    return JSON.stringify(root.json);
  });
}

function multipart(type, parts) {
  const oddName = sometimes(awkwardText, 9);
  const labelled = parts.map(([name, filename, mediaType, content]) =>
    fc
      .tuple(oddName, oddName, content, mostly(fc.constant(1), fc.constantFrom(0, 2), 12))
      .map(([otherName, otherFile, bytes, copies]) => {
        const disposition = `form-data; name="${otherName ?? name}"; filename="${otherFile ?? filename}"`;
        const head = `--part\r\nContent-Disposition: ${disposition}\r\nContent-Type: ${mediaType}\r\n\r\n`;
        return Array(copies).fill([head, bytes, "\r\n"]).flat();
      }),
  );
  return fc.tuple(...labelled).map((chunks) => ({
    type: `${type}; boundary=part`,
    bytes: Buffer.concat([...chunks.flat(), "--part--\r\n"].map((chunk) => Buffer.from(chunk))),
  }));
}

function body(name, path, type, { schema }) {
  const made = fitting(name, schema);
  const isDeposit = name !== "control" && path !== "/config";
  const sample = isDeposit && sampleNotification(name);
  if (type === "application/json") {
    const whole = path.endsWith("/list") ? [1, 2].map((id) => ({ id, notification: structuredClone(sample) })) : sample;
    return jsonText(whole ? fc.oneof(made, fc.constant(whole)) : made).map((text) => ({
      type,
      bytes: Buffer.from(text),
    }));
  }
  if (!isDeposit) {
    const csv = fc.array(awkwardText).map((cells) => ["Name Variants,Domains", ...cells].join("\n"));
    return multipart(type, [["file", "lists.csv", "text/csv", csv]]);
  }
  const { metadata, zip } = samplePackage(name);
  const notification = fc.oneof(
    fc.constant({}),
    fc.constant(sample),
    fitting(name, { $ref: "#/components/schemas/IncomingNotification" }),
  );
  return multipart(type, [
    ["metadata", "metadata.json", "application/json", jsonText(notification.map((one) => ({ ...one, ...metadata })))],
    ["content", "content.zip", "application/zip", fc.constant(zip)],
  ]);
}

function damaged(bytes, { at, byte }) {
  const place = at % (bytes.length || 1);
  return byte === undefined
    ? bytes.subarray(0, place)
    : Buffer.from(bytes).fill(byte, place, Math.min(bytes.length, place + 1));
}

const inUrl = (value) => (/^%/.test(value) ? value : encodeURIComponent(`${value}`.toWellFormed()));

/** Requests to one spec, as `{method, path, headers, body}`. `known` has values that exist, by parameter. */
export function requestsTo(name, known) {
  const operations = Object.entries(readSpec(name).paths).flatMap(([template, item]) =>
    Object.entries(item).map(([verb, { parameters = [], requestBody }]) => {
      const values = parameters
        .map((one) => follow(name, one))
        .map((parameter) => {
          const good = known[parameter.name]
            ? fc.constantFrom(...known[parameter.name])
            : fitting(name, parameter.schema);
          const given = mostly(good, awkwardText, 8).map((value) => [parameter.name, inUrl(value)]);
          return parameter.in === "path" ? given : mostly(given, fc.constant([]), parameter.required ? 9 : 1);
        });
      const bodies = Object.entries(follow(name, requestBody)?.content ?? {}).map((entry) =>
        body(name, template, ...entry),
      );
      const owner = template === "/config" || verb === "get" ? "repository-key" : "publisher-key";
      const keys = fc.constantFrom(
        "",
        "wrong",
        "admin-key",
        "publisher-key",
        "publisher-off-key",
        "other-repository-key",
      );
      return fc.record({
        template: fc.constant(template),
        method: mostly(fc.constant(verb.toUpperCase()), fc.constantFrom("HEAD", "GET", "POST", "PATCH", "OPTIONS"), 15),
        values: fc.tuple(...values),
        key: name === "control" ? fc.constant("") : mostly(fc.constant(owner), keys),
        ending: sometimes(awkwardText, 20),
        content: bodies.length > 0 ? fc.oneof(...bodies) : fc.constant(undefined),
        damage: sometimes(fc.record({ at: fc.nat(), byte: fc.option(fc.nat(255), { nil: undefined }) }), 6),
        headers: sometimes(fc.constantFrom(...HEADERS), 8),
      });
    }),
  );
  return fc.oneof(...operations).map(({ template, method, values, key, ending, content, damage, headers }) => {
    const given = new Map(values.filter((pair) => pair.length > 0));
    const path = template.replace(/\{(\w+)\}/g, (_, parameter) => given.get(parameter));
    const query = [...given, ...(key ? [["api_key", key]] : [])].filter(([one]) => !template.includes(`{${one}}`));
    const hasBody = content && method !== "GET" && method !== "HEAD";
    return {
      method,
      path: `${path}${ending === undefined ? "" : `/${inUrl(ending)}`}?${query.map((pair) => pair.join("=")).join("&")}`,
      headers: { ...(content && { "content-type": content.type }), ...headers },
      body: hasBody ? (damage ? damaged(content.bytes, damage) : content.bytes).toString("latin1") : undefined,
    };
  });
}
