export { describeConformance } from "../conformance/describe.js";
export { type RouterFixtures, test } from "./vitest/fixture.js";
