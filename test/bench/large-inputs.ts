// Inputs of any size, for the measurement of scaling. `small` is the usual size; each is also made ten times as large.
import { sampleNotification, samplePackage } from "../../dist/index.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const digits = (index) => `${index}`.padStart(4, "0").slice(-4);
const orcid = (index) => `0000-0003-${digits(index)}-0001`;
const workplace = (index) => `Institute ${index} of Tides, University of Northwold, NW9 9ZZ`;

function author(api, index, surname = `Marlow${index}`) {
  const identifier = [
    { type: "orcid", id: orcid(index) },
    { type: "email", id: `kit${index}@lab${index}.example` },
  ];
  if (api === "v1") return { name: `Kit ${surname}`, affiliation: workplace(index), identifier };
  return { name: { firstname: "Kit", surname }, affiliations: [{ raw: workplace(index) }], identifier };
}

const authors = (api, count, surname?) => ({ metadata: { author: times(count, (n) => author(api, n, surname)) } });

function jats(count, { surname = undefined, otherOrcids = false } = {}) {
  const contrib = (n) =>
    `<contrib contrib-type="author"><contrib-id contrib-id-type="orcid">${orcid(n).replace("0003", otherOrcids ? "0009" : "0003")}</contrib-id>
    <name><surname>${surname ?? `Marlow${n}`}</surname><given-names>Kit</given-names></name><xref ref-type="aff" rid="a${n}"/></contrib>`;
  const aff = (n) =>
    `<aff id="a${n}"><label>${n + 1}</label>${workplace(n)} <email>kit${n}@lab${n}.example</email></aff>`;
  return `<article article-type="research-article"><front><journal-meta><issn pub-type="epub">1111-1119</issn></journal-meta>
    <article-meta><article-id pub-id-type="doi">10.5555/large</article-id><title-group><article-title>Tides</article-title></title-group>
    <contrib-group>${times(count, contrib).join("")}</contrib-group>${times(count, aff).join("")}
    <pub-date pub-type="epub"><year>2025</year></pub-date></article-meta></front></article>`;
}

const asJson = (value) => ({ body: JSON.stringify(value), headers: { "content-type": "application/json" } });

async function asPackage(api, overrides) {
  const encoded = new Response(samplePackage(api, overrides).body);
  return { headers: [...encoded.headers], body: new Uint8Array(await encoded.arrayBuffer()) };
}

const list = (api, count, doi) =>
  asJson(times(count, (n) => ({ id: n + 1, notification: sampleNotification(api, { doi: doi(n) }) })));

const matchLists = (count) =>
  asJson({
    name_variants: [...times(count, (n) => `College ${n} of Northwold`), "University of Northwold"],
    domains: times(count, (n) => `college${n}.example`),
    emails: times(count, (n) => `kit${n}@post.example`),
  });

export const largeInputs = [
  { name: "authors as JSON", small: 500, make: (api, n) => asJson(sampleNotification(api, authors(api, n))) },
  { name: "authors as JATS", small: 500, make: (api, n) => asPackage(api, { files: { "article.xml": jats(n) } }) },
  {
    name: "authors in both, merged",
    small: 500,
    make: (api, n) => asPackage(api, { ...authors(api, n), files: { "article.xml": jats(n) } }),
  },
  {
    name: "namesakes in both, with different ORCIDs",
    small: 500,
    make: (api, n) =>
      asPackage(api, {
        ...authors(api, n, "Wang"),
        files: { "article.xml": jats(n, { surname: "Wang", otherOrcids: true }) },
      }),
  },
  {
    name: "files in a zip",
    small: 500,
    make: (api, n) =>
      asPackage(api, { files: Object.fromEntries(times(n, (i) => [`${i}/figure.${i % 2 ? "pdf" : "tif"}`, `${i}`])) }),
  },
  {
    name: "combining marks in an affiliation",
    small: 10_000,
    make: (api, n) => asPackage(api, { affiliation: `University of Northwold, a${"\u0301\u0316".repeat(n / 2)}` }),
  },
  { name: "items in a list", small: 1000, isList: true, make: (api, n) => list(api, n, (i) => `10.5555/${i}`) },
  { name: "items with one DOI", small: 1000, isList: true, make: (api, n) => list(api, n, () => "10.5555/same") },
  {
    name: "names in /config, against half as many authors",
    small: 1000,
    matchLists,
    make: (api, n) => asPackage(api, { files: { "article.xml": jats(n / 2) } }),
  },
];
