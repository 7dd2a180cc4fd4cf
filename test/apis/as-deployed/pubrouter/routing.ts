import { at } from "../../../recorded/requests.js";
import { NOW } from "../client.js";
import { table } from "../fact.js";

const isRouted = async (client, body) => Boolean((await client.routed(body))?.analysis_date);

const from = (affiliation) => ({ author: [{ affiliations: [affiliation] }] });
const known = (type, id) => ({ author: [{ identifier: [{ type, id }] }] });
const granted = (grant) => ({ funding: [{ grant_numbers: [grant] }] });

const CC_BY = "https://creativecommons.org/licenses/by/4.0/";
const OPEN_LATER = { url: CC_BY, start: "2024-09-05" };
const PUBLISHED = { publication_date: { date: "2024-03-05" } };
const DEFAULTS = { licence: { url: CC_BY }, embargo_months: 6 };
const SIX_MONTHS = { start: "2024-03-05", end: "2024-09-05", duration: "6" };

const PLAIN = {
  "metadata.journal.volume": undefined,
  "metadata.article.abstract": undefined,
  "metadata.ack": undefined,
};
const WITH_PDF = { links: [{ url: "https://press.example/a.pdf", format: "application/pdf" }] };
const ONE_MORE_DATE = { "metadata.history_date.1": { date_type: "revised", date: "2024-01-01" } };

/** Routes one DOI several times, each with its changes, and gives what became of the last. */
async function repeat(client, ...versions) {
  const routed = [];
  for (const changes of versions) routed.push(await client.routed(client.json({ ...PLAIN, ...changes })));
  return routed.at(-1);
}

export const routing = [
  table(
    "matches",
    "v4",
    ["pubrouter-matching"],
    [
      [from({ raw: "Lab,  University of\nNorthwold" }), true],
      [from({ raw: "University of Northwolden" }), true],
      [from({ raw: "university of northwold" }), false],
      [from({ raw: "TheUniversity of Northwold" }), false],
      [from({ dept: "University of Northwold" }), true],
      [from({ raw: "Fen College", org: "University of Northwold", postcode: "NW9 9ZZ" }), false],
      [from({ postcode: "nw99zz" }), true],
      [from({ raw: "Fen College", identifier: [{ type: "ror", id: "0ABCDE 123" }] }), true],
      [from({ identifier: [{ type: "ror", id: "https://ror.org/0abcde123" }] }), false],
      [from({ raw: "See WWW.Northwold.example/lakes" }), true],
      [from({ raw: "See northwold.examples" }), false],
      [known("email", "A@Bio.Northwold.example"), true],
      [known("email", "a@old-northwold.example"), true],
      [known("email", "a@oldnorthwold.example"), false],
      [known("email", "Kit.Marlow@post.example"), true],
      [known("orcid", " 0000-0002-1111-2222 "), true],
      [known("ORCID", "0000-0002-1111-2222"), false],
      [known("orcid", "https://orcid.org/0000-0002-1111-2222"), false],
      [granted(" NG/1234/A "), true],
      [granted("ng/1234/a"), false],
      [{ contributor: from({ raw: "University of Northwold" }).author }, false],
    ],
    (client, metadata) => isRouted(client, { metadata }),
  ),
  table(
    "delivers, with the accounts",
    "v4",
    ["repository-filters"],
    [
      [{ repository: { enabled: false } }, false],
      [{ publisher: { pubrouter: { test_account: true } } }, false],
      [{ publisher: { pubrouter: { test_account: true } }, repository: { pubrouter: { test_account: true } } }, true],
      [{ repository: { pubrouter: { test_account: true } } }, true],
      [{ repository: { pubrouter: { excluded_publishers: ["publisher"] } } }, false],
      [{ repository: { pubrouter: { max_age_years: 1 } } }, false],
      [{ repository: { pubrouter: { max_age_years: 3 } } }, true],
    ],
    (client, accounts) => isRouted(client.configured(accounts), client.json()),
  ),
  table(
    "fills in the embargo and licence",
    "v4",
    ["licence-and-embargo-defaults", "embargo-end-not-derived"],
    [
      [{ license_ref: [{ url: CC_BY, start: "2025-01-01" }, OPEN_LATER] }, {}, [{ end: "2024-09-05" }, "2025-01-01"]],
      [{ license_ref: [{ ...OPEN_LATER, url: "https://press.example/" }] }, {}, [null, "2024-09-05"]],
      [{ license_ref: [{ url: CC_BY }] }, DEFAULTS, [null, CC_BY]],
      [
        { license_ref: [OPEN_LATER], embargo: { start: "2024-03-05", duration: "6" } },
        {},
        [{ start: "2024-03-05", duration: "6" }, "2024-09-05"],
      ],
      [{ embargo: { end: "2030-01-01" } }, {}, [{ end: "2030-01-01" }, "placeholder"]],
      [{ ...PUBLISHED, embargo: { start: "2020-01-01", duration: "6" } }, {}, [SIX_MONTHS, "placeholder"]],
      [{ embargo: { duration: "6" } }, {}, [{ duration: "6" }, "placeholder"]],
      [PUBLISHED, {}, [null, null]],
      [PUBLISHED, DEFAULTS, [SIX_MONTHS, "2024-09-05"]],
      [PUBLISHED, { ...DEFAULTS, embargo_months: 0 }, [null, CC_BY]],
      [{}, DEFAULTS, [{ end: "9999-12-31", duration: "6" }, "placeholder"]],
      [{}, { ...DEFAULTS, embargo_months: 0 }, [null, CC_BY]],
    ],
    async (client, sent, defaults) => {
      const routed = await client
        .configured({ publisher: { defaults } })
        .routed({ metadata: { ...sent, ...granted("NG/1234/A") } });
      const licence = at(routed, "metadata.license_ref.0");
      return [
        at(routed, "metadata.embargo"),
        licence && (licence.start ?? licence.url ?? (licence.title && "placeholder")),
      ];
    },
  ),
  table(
    "fills in peer_reviewed from the account",
    "v4",
    [],
    [
      [undefined, true],
      [false, false],
    ],
    async (client, sent) => {
      const reviewing = client.configured({ publisher: { defaults: { peer_reviewed: true } } });
      return at(await reviewing.routed(client.json({ "metadata.peer_reviewed": sent })), "metadata.peer_reviewed");
    },
  ),
  table(
    "gives a repeat the lowest setting that lets it through",
    "v4",
    ["duplicates-dropped"],
    [
      [{}, WITH_PDF, 1],
      [{}, { "metadata.article.version": "CVoR" }, 1],
      [{}, ONE_MORE_DATE, 5],
      [{}, { "metadata.article.abstract": "New" }, 5],
      [{}, { "metadata.ack": "New" }, 5],
      [WITH_PDF, WITH_PDF, 6],
      [{}, { "metadata.article.identifier.0.id": "10.5555/REPLAY.1" }, 9],
      [{ "metadata.article.identifier": undefined }, { "metadata.article.identifier": undefined }, 0],
      [{ "metadata.author": undefined }, {}, 0],
    ],
    async (client, first, second) => {
      for (const duplicate_level of [0, 1, 5, 6, 9]) {
        const last = await repeat(client.configured({ repository: { pubrouter: { duplicate_level } } }), first, second);
        if (last?.analysis_date) return duplicate_level;
      }
    },
  ),
  table(
    "sends a repeat to a repository that has not had it",
    "v4",
    [],
    [[{ repository: 1, "other-repository": 1, marked: true }]],
    async (client) => {
      const last = await repeat(client, {}, { "metadata.author.0.affiliations.0.org": "Eastmere University" });
      const total = async (id) => (await client.get(id, `/routed/${id}?since=2020-01-01`)).json?.total;
      return {
        repository: await total("repository"),
        "other-repository": await total("other-repository"),
        marked: Boolean(last?.dup_diffs),
      };
    },
  ),
  table(
    "compares a repeat with the original, and with what earlier ones added",
    "v4",
    [],
    [
      [[{}, WITH_PDF], [[NOW, 2 ** 2, 0]]],
      [
        [{}, { ...ONE_MORE_DATE, "metadata.ack": "New" }, WITH_PDF],
        [
          [NOW, 2 ** 2, 0],
          [NOW, 2 ** 2 - 2 ** 40, -1],
        ],
      ],
    ],
    async (client, versions) =>
      (await repeat(client, ...versions))?.dup_diffs?.map((diff) => [
        diff.old_date,
        diff.curr_bits - diff.old_bits,
        diff.n_hist,
      ]),
  ),
  table(
    "has these in dup_diffs",
    "v3 v4",
    [],
    [
      [
        "curr_bits n_aff_ids n_auth n_cont n_fund n_fund_id n_grant n_hist n_lic n_orcid n_struct_aff old_bits old_date",
      ],
    ],
    async (client) =>
      Object.keys((await repeat(client, {}, WITH_PDF))?.dup_diffs?.[0] ?? {})
        .sort()
        .join(" "),
  ),
  table(
    "answers for a notification, and for its feed, given",
    "v4",
    ["half-identifiers-break"],
    [
      ["metadata.article.identifier", { type: "doi" }, ["404 json", "200 json"]],
      ["metadata.author.0.identifier", { type: "orcid" }, ["404 json", "200 json"]],
      ["metadata.author.0.identifier", { type: "orcid", id: "" }, ["200 json", "200 json"]],
      ["metadata.contributor.0.identifier", { type: "orcid" }, ["200 json", "200 json"]],
      ["metadata.funding.0.identifier", { id: "100000001" }, ["500 html", "500 json"]],
      ["metadata.author.0.affiliations.0.identifier", { type: "ror" }, ["500 html", "500 json"]],
    ],
    async (client, path, entry) => {
      const id = await client.route(client.json({ [path]: [entry] }));
      const answers = [
        await client.get("repository", `/notification/${id}`),
        await client.get("repository", "/routed/repository?since_id=0"),
      ];
      return answers.map(({ status, kind }) => `${status} ${kind}`);
    },
  ),
  table(
    "finds a name, by Python's word boundaries, in",
    "v4",
    [],
    [
      ["北原大学", "北原大学", 200],
      ["中国北原大学", "北原大学", 404],
      ["Cafe\u0301Fen College", "Fen College", 200],
    ],
    async (plain, raw, name) => {
      const client = plain.configured({ repository: { match: { name_variants: [name] } } });
      const id = await client.route(client.json({ "metadata.author.0.affiliations": [{ raw }] }));
      return (await client.get("publisher", `/notification/${id}`)).status;
    },
  ),
].flat();
