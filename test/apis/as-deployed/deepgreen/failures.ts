import { multipart } from "../../../recorded/requests.js";
import { shape } from "../client.js";
import { table } from "../fact.js";

const BAD_ACCEPTED = ["<day>15</day><month>01", "<day>31</day><month>02"];
const published = (parts) => [
  /<pub-date.*<\/pub-date>/s,
  `<pub-date pub-type="epub">${parts}<year>2024</year></pub-date>`,
];

export const failures = [
  table(
    "gives the title, ISSNs and recipients, after routing an article with",
    "v1",
    ["unreadable-jats-stalls"],
    [
      [published("<day>31</day><month>2</month>"), [null, "None", null]],
      [published("<month/>"), [null, "None", null]],
      [
        ['rid="a2"', `rid="a'2"`],
        [null, "None", null],
      ],
      [
        published("<day>29</day><month>2</month>"),
        ["Winter mixing in shallow tarns", "1111-1119 ; 0000-0027", ["repository"]],
      ],
    ],
    async (client, replacement) => {
      const routed = await client.routed(client.article([replacement]));
      return [routed?.metadata?.title, routed?.issn_data, routed?.repositories];
    },
  ),
  table(
    "shows only the JSON after a failed conversion",
    "v1",
    ["dspace-conversion-fails"],
    [[["None", { title: "Sent", license_ref: {} }]]],
    async (plain) => {
      const client = plain.configured({ repository: { wants: ["METSDSpaceSIP"] } });
      const routed = await client.routed(client.zip(undefined, { metadata: { title: "Sent" } }));
      return [routed?.issn_data, routed?.metadata];
    },
  ),
  table(
    "answers by id, in the whole feed, in its recipient's and in another's, for an impossible accepted date and",
    "v1",
    ["bad-jats-date-breaks-feeds"],
    [
      [{}, ["404 empty", "500 html", "500 html", "200 json"]],
      [{ date_accepted: "2024-01-15" }, ["200 json", "200 json", "200 json", "200 json"]],
    ],
    async (client, metadata) => {
      const id = await client.route(client.article([BAD_ACCEPTED], { metadata }));
      const feeds = ["", "/repository", "/other-repository"].map((path) => `/routed${path}?since=2020-01-01`);
      return Promise.all(
        [`/notification/${id}`, ...feeds].map(async (path) => shape(await client.get("publisher", path))),
      );
    },
  ),
  table(
    "answers a byte-order mark in the metadata part with",
    "v1",
    ["metadata-part-refuses-bom"],
    [["400 json"]],
    async (client) => {
      const [metadata, content] = client.parts();
      const body = multipart([{ ...metadata, content: `\uFEFF${metadata.content}` }, content]);
      return shape(await client.post("publisher", "/notification", body));
    },
  ),
].flat();
