export { describeConformance } from "../conformance/describe.js";
