import { readFileSync, writeFileSync } from "node:fs";
import { withQuirkTables } from "./differences-page.js";

const PAGE = "docs/differences.md";

writeFileSync(PAGE, withQuirkTables(readFileSync(PAGE, "utf8")));
