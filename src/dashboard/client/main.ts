import { enableActions } from "./actions.js";
import { showDocs } from "./docs.js";
import { enableFilters } from "./filters.js";
import { enableKeys } from "./keys.js";
import { LivePage } from "./live.js";
import { Uploads } from "./uploads.js";

const page = new LivePage();
enableActions(page);
enableFilters(page);
enableKeys();
new Uploads(page).enable();
showDocs();
