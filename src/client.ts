export {
  type ClientOptions,
  createClient,
  type HarvestOptions,
  type RouterClient,
  type Verdict,
} from "./client/create-client.js";
export { RouterError } from "./client/router-error.js";
export type { ListItem, ListReceipt, Notification, Receipt } from "./client/types.js";
