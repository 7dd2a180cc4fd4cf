export { describeConformance } from "../conformance/describe.js";
export { createTest, type RouterFixtures, test } from "./vitest/fixture.js";
