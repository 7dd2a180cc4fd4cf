import { jats, PDF, shape, unzip } from "../client.js";
import { table } from "../fact.js";

const NAME = "a/R&D.pdf";
const FILES = {
  "article.xml": jats([/<pub-date date-type.*/, ""], ["<month>4</month>", ""]),
  [NAME]: PDF,
};
const FORMATS = ["SimpleZip", "OPUS4Zip", "ESciDoc", "METSDSpaceSIP", "METSMODS"];

async function download(plain, file, wants = FORMATS) {
  const client = plain.configured({ repository: { wants } });
  return client.get("repository", `/notification/${await client.route(client.zip(FILES))}/content${file}`);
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
