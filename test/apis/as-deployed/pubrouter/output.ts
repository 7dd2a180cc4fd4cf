import { at, DOI } from "../../../recorded/requests.js";
import { jats, NOW, PDF, SIMPLE_ZIP, shape, unzip } from "../client.js";
import { table } from "../fact.js";

const routedValue = async (client, changes, path) => at(await client.routed(client.json(changes)), path);

const [OPEN, OTHER] = ["https://creativecommons.org/licenses/by/4.0/", "https://press.example/terms"];
const GOVERNMENT = "https://www.nationalarchives.gov.uk/doc/open-government-licence/version/3/";
const LINK = { type: "splash", format: "text/html", url: "https://press.example/a" };
const ORCID = { type: "orcid", id: "0000-0002-3333-4444" };
const author = (raw, identifier = [ORCID]) => ({ identifier, affiliations: [{ raw }] });
const UNPACKING = { repository: { wants: ["PDFUnpacked"] } };
const FILES = { "a/article.xml": jats(), "a/main text.pdf": PDF, "figure.tif": "II" };

export const output = [
  table(
    "returns",
    "v3 v4",
    ["one-view-for-all", "agent-is-organisation", "upper-cased-on-receipt", "headings-cut", "extra-output-fields"],
    [
      [{}, "provider", { agent: "Larkspur Press" }],
      [{}, "analysis_date", NOW],
      [{}, "event", "published"],
      [{}, "dup_diffs", null],
      [{}, "metadata.article.version", "VOR"],
      [{}, "metadata.article.subtitle", ["A field study"]],
      [{}, "metadata.license_ref.0.best", true],
      [{ "metadata.article.identifier.0.id": "10.5555/UP" }, "metadata.article.doi", "10.5555/up"],
      [{ "metadata.article.identifier.0.id": "10.5555/UP" }, "metadata.article.identifier.0.id", "10.5555/UP"],
      [{ "metadata.article.abstract": "ABSTRACT. Ice." }, "metadata.article.abstract", "Ice."],
      [{ "metadata.article.abstract": "Abstraction helps." }, "metadata.article.abstract", "Abstraction helps."],
      [
        { links: [LINK, { ...LINK, access: "special" }] },
        "links",
        [
          { ...LINK, access: "public" },
          { ...LINK, access: "special" },
        ],
      ],
    ],
    routedValue,
  ),
  table(
    "returns",
    "v4",
    ["emails-taken-from-affiliations"],
    [
      [{}, "created", NOW],
      [{}, "metadata.peer_reviewed", true],
      [{ "metadata.ack": "acknowledgement, Thanks." }, "metadata.ack", "Thanks."],
      [
        { "metadata.author.1": author("Fen. A.B@Post.example") },
        "metadata.author.1.identifier.1",
        { type: "email", id: "a.b@post.example" },
      ],
      [
        { "metadata.author.1": author("a@post.example", [{ type: "email", id: "b@post.example" }]) },
        "metadata.author.1.identifier.length",
        1,
      ],
      [
        { "metadata.author.1": author("a@post.example"), "metadata.author.2": author("a@post.example") },
        "metadata.author.1.identifier",
        [ORCID],
      ],
    ],
    routedValue,
  ),
  table(
    "shows a v4 deposit in its own model",
    "v3",
    [],
    [
      ["created_date", NOW],
      ["metadata.article.page_range", "e1042"],
      ["metadata.article.e_num", null],
      ["metadata.ack", null],
      ["metadata.peer_reviewed", null],
      ["metadata.author.0.affiliation", "Fen College, Ice, Reed Way, Eel, Fenland, E1, UK, ISNI: 01; As written"],
    ],
    async (client, path) => {
      const parts = {
        org: "Fen College",
        dept: "Ice",
        street: "Reed Way",
        city: "Eel",
        state: "Fenland",
        postcode: "E1",
      };
      const affiliations = [
        { ...parts, country: "UK", identifier: [{ type: "isni", id: "01" }] },
        { raw: "As written" },
      ];
      const metadata = { article: { e_num: "e1042" }, ack: "Thanks", peer_reviewed: true, author: [{ affiliations }] };
      const { json } = await client.post("publisher", `${client.base.replace("v3", "v4")}/notification`, { metadata });
      return at((await client.get("publisher", `/notification/${json?.id}`)).json, path);
    },
  ),
  table(
    "turns a funder's id into a URL",
    "v4",
    ["funder-ids-become-urls"],
    [
      ["FundRef", "1001", "https://doi.org/10.13039/1001"],
      ["CROSSREF", "10.13039/1001", "https://doi.org/10.13039/1001"],
      ["doi", "10.5555/1", "https://doi.org/10.5555/1"],
      ["ror", "0abc", "https://ror.org/0abc"],
      ["isni", "0001", "https://isni.org/isni/0001"],
      ["ror", "http://ror.example/0abc", "http://ror.example/0abc"],
      ["ringgold", "77", "77"],
    ],
    (client, type, id) =>
      routedValue(client, { "metadata.funding.0.identifier.0": { type, id } }, "metadata.funding.0.identifier.0.id"),
  ),
  table(
    "marks the best licence",
    "v4",
    [],
    [
      [[{ title: "No URL" }], [true]],
      [
        [{ url: OTHER }, { url: OPEN, start: "2030-01-01" }],
        [false, true],
      ],
      [
        [{ url: OTHER }, { url: GOVERNMENT, start: "2030-01-01" }],
        [false, true],
      ],
      [
        [{ url: OPEN, start: "2026-03-05" }, { url: OPEN }],
        [true, false],
      ],
      [
        [{ url: OPEN, start: "2026-03-06" }, { url: OPEN }],
        [false, true],
      ],
      [
        [{ title: "No URL" }, { url: OTHER, start: "2031-01-01" }, { url: OTHER, start: "2030-01-01" }],
        [false, false, true],
      ],
    ],
    async (client, licences) =>
      (await routedValue(client, { "metadata.license_ref": licences }, "metadata.license_ref"))?.map(
        ({ best }) => best,
      ),
  ),
  table(
    "shows while queued",
    "v4",
    [],
    [
      ["analysis_date", null],
      ["links", null],
      ["metadata.article.doi", null],
      ["metadata.article.identifier.0.id", DOI],
      ["metadata.article.abstract", "Abstract: Ice."],
    ],
    async (client, path) =>
      at(
        (
          await client.get(
            "admin",
            `/notification/${await client.deposit(client.zip(FILES, { metadata: { article: { abstract: "Abstract: Ice." } } }))}`,
          )
        ).json,
        path,
      ),
  ),
  table(
    "links, for a repository that wants",
    "v3 v4",
    ["publisher-links-first", "simplezip-is-the-original"],
    [
      [[], ["public https://press.example/a", "router C"]],
      [["SimpleZip"], ["public https://press.example/a", "router C", "router C/ArticleFilesJATS.zip"]],
      [
        ["PDFUnpacked"],
        [
          "public https://press.example/a",
          "router C",
          "special C/eprints-rioxx/non-pdf-files.zip",
          "special C/eprints-rioxx/a/main text.pdf",
        ],
      ],
    ],
    async (plain, wants) => {
      const client = plain.configured({ repository: { wants } });
      const { id, links } = (await client.routed(client.zip(FILES, { links: [LINK] }))) ?? {};
      return links?.map(
        ({ access, url }) => `${access} ${url.replace(`${client.base}/notification/${id}/content`, "C")}`,
      );
    },
  ),
  table(
    "serves under content",
    "v3 v4",
    ["content-served-inline"],
    [
      ["", ["200 zip", 'inline; filename="ArticleFilesJATS.zip"', ...Object.keys(FILES)]],
      ["/ArticleFilesJATS.zip", ["200 zip", 'inline; filename="ArticleFilesJATS.zip"', ...Object.keys(FILES)]],
      [
        "/eprints-rioxx/non-pdf-files.zip",
        ["200 zip", 'inline; filename="non-pdf-files.zip"', "a/article.xml", "figure.tif"],
      ],
      ["/eprints-rioxx/a/main text.pdf", ["200 pdf", 'inline; filename="main text.pdf"']],
      ["/filesandjats_jats.xml", ["200 other", 'inline; filename="filesandjats_jats.xml"']],
      ["/figure.tif", ["404 json", null]],
    ],
    async (plain, file) => {
      const client = plain.configured(UNPACKING);
      const answer = await client.get(
        "repository",
        `/notification/${await client.route(client.zip(FILES))}/content${file}`,
      );
      return [shape(answer), answer.headers.get("content-disposition"), ...Object.keys(unzip(answer.bytes))];
    },
  ),
  table(
    "reads nothing from a SimpleZip, and links it once",
    "v4",
    [],
    [[["Oxygen under lake ice", [SIMPLE_ZIP]]]],
    async (client) => {
      const routed = await client.routed(client.zip(FILES, client.json({ content: { packaging_format: SIMPLE_ZIP } })));
      return [at(routed, "metadata.article.title"), routed?.links?.map(({ packaging }) => packaging)];
    },
  ),
  table(
    "writes JSON in ASCII, in",
    "v3 v4",
    ["json-ascii-escapes"],
    [
      ["a notification", (id) => `/notification/${id}`, ["Zo\\u00eb \\ud835\\udefc"]],
      ["a feed", () => "/routed/repository?since=2020-01-01", ["Zo\\u00eb \\ud835\\udefc"]],
    ],
    async (client, _, pathOf) => {
      const id = await client.route(client.json({ "metadata.article.title": "Zoë 𝛼" }));
      return (await client.get("repository", pathOf(id))).bytes.toString().match(/Zo[^"]*/g);
    },
  ),
  table(
    "unpacks, of the files in a package,",
    "v3 v4",
    ["pdfs-unpacked-by-name"],
    [
      ["A.PDF", []],
      ["my article #1.pdf", ["my article #1.pdf"]],
      ["__MACOSX/._a.pdf", ["__MACOSX/._a.pdf"]],
    ],
    async (plain, name) => {
      const client = plain.configured(UNPACKING);
      const { links = [] } = (await client.routed(client.zip({ "a.xml": jats(), [name]: PDF }))) ?? {};
      return links.filter(({ format }) => format === "application/pdf").map(({ url }) => url.split("rioxx/")[1]);
    },
  ),
  table(
    "keeps an embargo's duration of",
    "v3 v4",
    ["embargo-duration-unchecked"],
    [["6 months", "6 months"]],
    (client, duration) => routedValue(client, { "metadata.embargo": { duration } }, "metadata.embargo.duration"),
  ),
].flat();
