import { expect, test } from "vitest";
import { apisOf, runsLast } from "../../conformance/rule.js";
import { rules } from "../../conformance/rules/index.js";
import { expectCaught } from "./defects/catch.js";
import { defects } from "./defects/index.js";

test("every rule has a defect on each of its APIs, and every defect has a rule", () => {
  const covered = (rule, api) =>
    defects.some(({ ruleId, apis }) => ruleId === rule.id && (apis?.includes(api) ?? true));
  expect(
    rules.flatMap((rule) =>
      apisOf(rule)
        .filter((api) => !covered(rule, api))
        .map((api) => `${rule.id} ${api}`),
    ),
  ).toEqual([]);
  expect(defects.filter(({ ruleId }) => !rules.some(({ id }) => id === ruleId))).toEqual([]);
});

test("a rule about access waits on no other, even through a third", () => {
  const isAboutAccess = (id) =>
    /^access\.|closed|hidden|hides|never-served|cannot-be-set|nothing-away|served-to|is-public|wants-a-key|no-key/.test(
      id,
    );
  const waitsOn = (id) => (rules.find((rule) => rule.id === id).after ?? []).flatMap((one) => [one, ...waitsOn(one)]);
  const waiting = rules.filter(({ id }) => isAboutAccess(id) && waitsOn(id).some(isAboutAccess));
  expect(waiting.map(({ id }) => id)).toEqual([]);
});

// The sweep tries every defect on every API. Here, each topic's first rule stands for it.
const topicOf = ({ id }) => id.split(".")[0];
const firsts = rules.filter(
  (rule) => rule === rules.find((other) => topicOf(other) === topicOf(rule) && !runsLast(other)),
);

test.each(firsts)("$id catches its first defect", async (rule) => {
  const defect = defects.find(({ ruleId }) => ruleId === rule.id);
  await expectCaught(rule, defect, (defect.apis ?? apisOf(rule)).at(-1));
});
