import { expect, test } from "vitest";
import { clientFor } from "../client.js";

/** For each quirk, a change to the recorded article, and what only that quirk makes of it. */
const SIGNS = {
  "jats-read-narrowly": [[['rid="a2"', 'rid="a2 a1"']], (metadata) => metadata && !metadata.author[1].affiliations],
  "jats-licences-by-version": [
    [["</permissions>", '<license specific-use="TDM" xlink:href="https://press.example/"/></permissions>']],
    (metadata) => metadata?.license_ref.length === 1,
  ],
  "jats-recovered": [[["<day>02</day><month>10</month>", "<day>30</day><month>2</month>"]], (metadata) => !metadata],
  "jats-markup-refused": [[["<email>Rue", "<ext-link>x</ext-link><email>Rue"]], (metadata) => !metadata],
};

const ids = Object.keys(SIGNS);

test.each(ids.flatMap((id) => [true, false].map((on) => ({ id, on }))))(
  "switches what $id names, and nothing else, when only it is $on",
  async ({ id, on }) => {
    const client = clientFor("v4", { asDeployed: !on, quirks: { [id]: on } });
    const shown = [];
    for (const [name, [replacements, shows]] of Object.entries(SIGNS)) {
      const made = await client.deposit(client.article(replacements));
      if (shows((await client.get("publisher", `/notification/${made}`)).json?.metadata)) shown.push(name);
    }
    expect(shown).toEqual(ids.filter((other) => (other === id) === on));
  },
);
