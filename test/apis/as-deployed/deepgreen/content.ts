import { createHash } from "node:crypto";
import { SaxesParser } from "saxes";
import { jats, PDF, shape, unzip } from "../client.js";
import { table } from "../fact.js";

const TITLE = 'Ice & "snow" <b>';
const ABSTRACT = "Tarns mix in winter. We measured how often.";
const MD5 = createHash("md5").update(PDF).digest("hex");
const NAME = "a/R&D.pdf";
const FILES = {
  "article.xml": jats([/Winter.*tarns/, 'Ice &amp; "snow" &lt;b>'], [/<pub-date date-type.*/, ""]),
  [NAME]: PDF,
};
const FORMATS = ["SimpleZip", "OPUS4Zip", "ESciDoc", "METSDSpaceSIP", "METSMODS"];

async function download(plain, file, wants = FORMATS) {
  const client = plain.configured({ repository: { wants } });
  return client.get("repository", `/notification/${await client.route(client.zip(FILES))}/content${file}`);
}

/** Every element's name, attribute's value and text, in order. It throws unless the XML is well formed. */
function contentsOf(bytes) {
  const found = [];
  const parser = new SaxesParser({ xmlns: true });
  parser.on("opentag", ({ name, attributes }) =>
    found.push(name, ...Object.values(attributes).map(({ value }) => value)),
  );
  parser.on("text", (text) => text.trim() && found.push(text));
  parser.write(Buffer.from(bytes).toString()).close();
  return found;
}

export const content = [
  table(
    "serves under content",
    "v1",
    ["conversions-on-request", "download-named-none"],
    [
      ["", ["none", "article.xml", NAME]],
      ...["FilesAndJATS.zip", "SimpleZip.zip"].map((file) => [`/${file}`, [file, "article.xml", NAME]]),
      ["/OPUS4Zip.zip", ["OPUS4Zip.zip", NAME, "opus.xml"]],
      ["/ESciDoc.zip", ["ESciDoc.zip", NAME, "escidoc.xml"]],
      ["/METSDSpaceSIP.zip", ["METSDSpaceSIP.zip", NAME, "mets.xml"]],
      ["/METSMODS.zip", ["METSMODS.zip", NAME, "mets.xml"]],
      ["/filesandjats_jats.xml", ["filesandjats_jats.xml"]],
      ["/SimpleZip", "500 html"],
      ["/article.xml", "500 html"],
    ],
    async (client, file) => {
      const answer = await download(client, file);
      if (answer.type !== "application/zip") return shape(answer);
      const name = answer.headers.get("content-disposition").replace("attachment;filename=", "");
      return [name, ...Object.keys(unzip(answer.bytes))];
    },
  ),
  table("makes no SimpleZip unless a target wants it", "v1", [], [["500 html"]], async (client) =>
    shape(await download(client, "/SimpleZip.zip", [])),
  ),
  table(
    "writes a well-formed manifest, with this root and content, for",
    "v1",
    [],
    [
      ["OPUS4Zip", ["import", "opusDocument", TITLE, ABSTRACT, "Okafor", "limnology", "2024", "1111-1119", NAME, MD5]],
      ["ESciDoc", ["escidocItem:item", TITLE]],
      ["METSDSpaceSIP", ["mets", "EPDCX", TITLE, "fileSec", NAME, "structMap"]],
      ["METSMODS", ["mets", "MODS", TITLE, "fileSec", NAME, "structMap"]],
    ].map(([format, wanted]) => [format, wanted, wanted]),
    async (client, format, wanted) => {
      const manifest = Object.values(unzip((await download(client, `/${format}.zip`)).bytes)).at(-1);
      const [root, ...rest] = manifest ? contentsOf(manifest) : [];
      return [root, ...wanted.slice(1).filter((item) => rest.includes(item))];
    },
  ),
  table(
    "lists the package, its conversions and then the proxies",
    "v1",
    [],
    [
      [
        {
          links: [
            "package application/zip content",
            "package application/zip content/SimpleZip.zip",
            "None None proxy/#",
            "splash text/html proxy/#",
          ],
          lastLeadsTo: "https://press.example/b",
        },
      ],
    ],
    async (plain) => {
      const client = plain.configured({ repository: { wants: ["SimpleZip"] } });
      const sent = [
        { url: "https://press.example/a" },
        { type: "splash", format: "text/html", url: "https://press.example/b" },
      ];
      const path = `/notification/${await client.route(client.zip(undefined, { links: sent }))}`;
      const { links = [] } = (await client.get("anonymous", path)).json ?? {};
      const short = (url) => url.replace(`${client.base}${path}/`, "").replace(/[0-9a-f]{32}$/, "#");
      return {
        links: links.map(({ type, format, url }) => `${type} ${format} ${short(url)}`),
        lastLeadsTo: (await client.get("other-publisher", links.at(-1)?.url ?? path)).headers.get("location"),
      };
    },
  ),
].flat();
