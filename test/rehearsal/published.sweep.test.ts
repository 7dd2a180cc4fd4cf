import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createRuntime } from "../../src/create-runtime.js";
import { rehearse } from "../../src/rehearsal/rehearse.js";
import { groupFiles } from "../../src/rehearsal/submissions.js";
import { ROOT } from "../support/command.js";
import { NOW } from "../support/router.js";

const folder = `${ROOT}../shared/jats/`;

/** A repository for each institution, ORCID, address and grant that the article has. */
function configFor({ author = [], funding = [], journal }) {
  const ids = author.flatMap(({ identifier = [] }) => identifier);
  const lists = {
    name_variants: author.flatMap(({ affiliations = [] }) => affiliations.flatMap(({ org }) => org ?? [])),
    orcids: ids.flatMap(({ type, id }) => (type === "orcid" ? id.slice(-19) : [])),
    emails: ids.flatMap(({ type, id }) => (type === "email" ? id : [])),
    grants: funding.flatMap(({ grant_numbers = [] }) => grant_numbers),
  };
  const repositories = Object.entries(lists).flatMap(([list, values]) =>
    [...new Set(values)].map((value, at) => ({ id: `${list}-${at}`, role: "repository", match: { [list]: [value] } })),
  );
  const issns = journal.identifier.flatMap(({ type, id }) => (type.includes("issn") ? id : []));
  return {
    accounts: [{ id: "press", role: "publisher" }, ...repositories],
    licences: [{ id: "gold", type: "gold", journals: [{ issns, from: 1990, to: 2030 }] }],
  };
}

test.skipIf(!existsSync(folder)).each(["v1", "v4"])(
  "on %s, the recipients said to be lost are just those that a published article reaches only as documented",
  async (api) => {
    let total = 0;
    for (const name of readdirSync(folder).filter((file) => file.endsWith(".xml"))) {
      const [set] = groupFiles([{ name, bytes: readFileSync(folder + name) }]);
      const run = (options, version = api) => rehearse(createRuntime({ count: 0, now: NOW, ...options }), version, set);
      const config = configFor((await run({}, "v4")).notifications[0].metadata);
      const [documented, deployed] = [await run({ config }), await run({ config, asDeployed: true })];
      if (!deployed.accepted) continue;
      const reached = ({ notifications }) => notifications[0].repositories.map(({ id }) => id);
      const lost = reached(documented).filter((id) => !reached(deployed).includes(id));
      expect(new Set(deployed.losses.flatMap(({ repository }) => repository ?? [])), name).toEqual(new Set(lost));
      total += lost.length;
    }
    expect(total).toBeGreaterThan(0);
  },
);
