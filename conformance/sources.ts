import type { ApiName } from "./dialect.js";

/** The document and section in which each API makes a promise. */
export type Source = Partial<Record<ApiName, string>>;

const deepGreen = (section: string): Source => ({ v1: `DeepGreen API, "${section}"` });

/** v4 is documented as a set of changes, so what it leaves alone is cited from v3. */
const pubRouter =
  (document: string) =>
  (section: string): Source => ({
    v3: `Publications Router v3: ${document}, "${section}"`,
    v4: `Publications Router v3: ${document}, "${section}" (kept in v4)`,
  });

const retrieving = pubRouter("API for retrieving notifications");
const sending = pubRouter("API for sending notifications");
const outgoingModel = pubRouter("Outgoing Notification");

export const newInV4 = (topic: string): Source => ({ v4: `Publications Router v4, on ${topic}` });

export const sources = {
  feed: { ...deepGreen("Notification List Feed"), ...retrieving("Notification List Feed Endpoint") },
  feedParameters: { ...deepGreen("Notification List Feed"), ...retrieving("Request parameters") },
  feedResponses: { ...deepGreen("Notification List Feed: Possible Responses"), ...retrieving("Possible Responses") },
  wholeFeed: { ...deepGreen("All routed notifications"), ...retrieving("All routed notifications") },
  repositoryFeed: { ...deepGreen("Repository routed notifications"), ...retrieving("Repository routed notifications") },
  notification: { ...deepGreen("Individual Notification"), ...retrieving("Individual Notification Endpoint") },
  content: { ...deepGreen("Packaged Content"), ...retrieving("Packaged Content") },
  model: { v1: "DeepGreen: Outgoing Notification", ...outgoingModel("Field Definitions") },
  modelStructure: outgoingModel("JSON Data Structure"),
  providerView: {
    v1: "DeepGreen: Provider's Outgoing Notification",
    ...outgoingModel("Provider Outgoing Notification"),
    ...newInV4("the outgoing notification"),
  },
  incomingModel: {
    v1: "DeepGreen: Incoming Notification",
    v3: "Publications Router v3: Incoming Notification",
    ...newInV4("the incoming notification"),
  },
  packaging: { v1: "DeepGreen: Packaging", v3: "Publications Router v3: Packaging", ...newInV4("packaging") },
  metadata: {
    ...deepGreen("Important information about notification metadata"),
    ...sending("Important information about notification metadata"),
  },
  validation: { ...deepGreen("Validation Endpoint"), ...sending("Single notification validation") },
  validationResponses: {
    ...deepGreen("Validation Endpoint: Possible Responses"),
    ...sending("Validation POST endpoints"),
  },
  listValidation: sending("List of Metadata-only notifications validation"),
  deposit: { ...deepGreen("For Publishers: Notification Endpoint"), ...sending("Notification endpoints") },
  depositResponses: {
    ...deepGreen("Notification Endpoint: Possible Responses"),
    ...sending("Responses to POST /notification endpoint"),
  },
  packageDeposit: { ...deepGreen("Metadata + Package request"), ...sending("Notification Metadata + Package request") },
  minimalDeposit: {
    ...deepGreen("Metadata + Package request"),
    ...sending("Notification minimum Metadata + Package request"),
  },
  listDeposit: sending("Responses to POST /notification/list"),
  config: { v3: "Publications Router v3, on /config", ...newInV4("/config") },
} satisfies Record<string, Source>;
