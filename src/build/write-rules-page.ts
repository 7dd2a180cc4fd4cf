import { writeFileSync } from "node:fs";
import { rulesPage } from "../../conformance/catalogue.js";

writeFileSync("docs/rules.md", rulesPage());
