import { at } from "../../../recorded/requests.js";
import { SIMPLE_ZIP } from "../client.js";
import { table } from "../fact.js";
import { failures } from "./failures.js";

const BOTH = ["repository", "other-repository"];
const FOR_BOTH = [["Farside College", "Eastmere University"]];
const CC_BY = "https://creativecommons.org/licenses/by/4.0/";

const licence = (type, journal = {}, rest = {}) => ({
  id: type,
  type,
  participants: ["repository"],
  journals: [{ issns: ["1111-1119"], embargo_months: 6, ...journal }],
  ...rest,
});
const roles = (id, ...list) => ({ [id]: { deepgreen: { roles: list } } });
const goldList = (entry) => ({ publisher: { deepgreen: { gold_licences: [entry] } } });
const excluding = (...excluded_licences) => ({
  repository: { match: { domains: ["northwold.example"], excluded_licences } },
});

const from = (affiliation) => ({ author: [{ affiliation }] });
const known = (type, id) => ({ author: [{ identifier: [{ type, id }] }] });

export const routing = [
  table(
    "delivers an article for both repositories, and sets its embargo, under",
    "v1",
    ["licence-required"],
    [
      ...["alliance", "national", "deal", "fid", "hybrid"].map((type) => [[licence(type)], {}, [["repository"], "6"]]),
      [[licence("gold")], {}, [BOTH, "6"]],
      [[licence("open")], {}, [null, "3"]],
      [[], {}, [null, "3"]],
      [[licence("gold", {}, { active: false })], {}, [null, "3"]],
      [[licence("gold", { from: 2024, to: 2024 })], {}, [BOTH, "6"]],
      [[licence("gold", { from: 2025 })], {}, [null, "3"]],
      [[licence("gold", { to: 2023 })], {}, [null, "3"]],
      [[licence("gold", { issns: ["0000-0027"], embargo_months: undefined })], {}, [BOTH, ""]],
      [[licence("hybrid")], goldList(CC_BY), [BOTH, "6"]],
      [[licence("hybrid")], goldList("open-access"), [BOTH, "6"]],
      [[licence("hybrid")], goldList("https://press.example/in-the-json"), [["repository"], "6"]],
      [[licence("gold")], roles("other-repository", "subject_repository"), [["repository"], "6"]],
      [[licence("fid")], roles("repository", "subject_repository"), [["repository"], "6"]],
      [[licence("gold")], roles("repository", "passive"), [["other-repository"], "6"]],
      [[licence("gold")], excluding("gold"), [["other-repository"], "6"]],
      [[licence("gold"), licence("deal")], excluding("gold"), [BOTH, "6"]],
      [
        [licence("deal"), licence("fid", { embargo_months: 9 }, { participants: ["other-repository"] })],
        {},
        [BOTH, "9"],
      ],
    ],
    async (client, licences, accounts) => {
      const json = {
        embargo: { duration: 3 },
        metadata: { license_ref: { url: "https://press.example/in-the-json" } },
      };
      const routed = await client.configured(accounts, licences).routed(client.article(FOR_BOTH, json));
      return [at(routed, "repositories"), at(routed, "embargo.duration")];
    },
  ),
  table(
    "routes nothing for",
    "v1",
    [],
    [
      ["metadata alone", (c) => c.json()],
      ["SimpleZip", (c) => c.zip(undefined, c.json({ content: { packaging_format: SIMPLE_ZIP } }))],
      ["an ISSN only in the JSON", (c) => c.article([[/<issn.*<\/issn>/s, ""]], c.json())],
      ["an ISSN without its hyphen", (c) => c.article([["1111-1119", "11111119"]])],
      ["a date only in the JSON", (c) => c.article([[/<pub-date.*<\/pub-date>/s, ""]], c.json())],
    ].map((row) => [...row, { analysed: true }]),
    async (client, _, body) => {
      const routed = await client.routed(body(client));
      return { analysed: Boolean(routed?.analysis_date), repositories: routed?.repositories };
    },
  ),
  table(
    "matches the setting with the JSON and the recorded article",
    "v1",
    ["deepgreen-matching"],
    [
      [{ name_variants: [" UNI  Mühlbach"] }, from("uni mu\u0308hlbach-Nord"), true],
      [{ name_variants: ["Uni Mühlbach"] }, from("Uni Muhlbach; Uni Muehlbach; Uni Mühlbacher"), false],
      [{ name_variants: ["Uni (Nord)"] }, from("Uni (Nord), Fen"), false],
      [{ name_variants: ["IGNORE-AFFILIATION"] }, {}, true],
      [{ domains: ["stadt.example"] }, known("email", "a@uni-musterstadt.example"), true],
      [{ domains: ["https://bio.fen.example/a"] }, known("email", "a@fen.example"), true],
      [{ domains: ["fen.example"] }, from("See fen.example"), false],
      [{ domains: ["post.example"] }, {}, true],
      [{ emails: ["rue.achterberg@post.example"] }, {}, true],
      [{ orcids: ["0000-0002-5555-6666"] }, {}, true],
      [{ orcids: ["0000-0002-3333-4444"] }, {}, false],
      [{ org_ids: ["ROR:0abcde123"] }, {}, true],
      [{ org_ids: ["RINGGOLD:77"] }, known("ringgold", "77"), true],
      [{ org_ids: ["RINGGOLD:77"] }, known("ror", "77"), false],
      [{ grants: ["if-77"] }, { project: [{ grant_number: "IF-77" }] }, true],
      [{ grants: ["IWC/77"] }, {}, false],
      [{ postcodes: ["NW9 9ZZ"] }, {}, false],
      [{ domains: ["northwold.example"], excluded_name_variants: ["farside college"] }, {}, false],
      [{ domains: ["northwold.example"], excluded_domains: ["clinic.northwold.example"] }, {}, false],
      [{ domains: ["northwold.example"], excluded_domains: ["fen.example"] }, {}, true],
    ],
    async (client, match, metadata) =>
      Boolean(
        (await client.configured({ repository: { match } }).routed(client.zip(undefined, { metadata })))?.repositories,
      ),
  ),
  table(
    "delivers, with the accounts",
    "v1",
    ["dspace-conversion-fails"],
    [
      [roles("other-repository", "match_all"), "<month>4</month>", BOTH],
      [
        { repository: { wants: ["METSDSpaceSIP"] }, ...roles("other-repository", "match_all") },
        "<month>4</month>",
        null,
      ],
      [{ repository: { wants: ["METSDSpaceSIP"] } }, "", ["repository"]],
    ],
    async (client, accounts, month) => {
      const date = [/<pub-date.*<\/pub-date>/s, `<pub-date pub-type="epub">${month}<year>2024</year></pub-date>`];
      return (await client.configured(accounts).routed(client.article([date])))?.repositories;
    },
  ),
  failures,
].flat();
