/** Where a document makes a promise. */
export interface Source {
  text: string;
  url: string;
}

const deepGreenPages = "https://github.com/OA-DeepGreen/jper/blob/e4782f2597dcddfd873f5516118c8a160890d5fa/docs/api";
const pubRouterPages =
  "https://github.com/jisc-services/Public-Documentation/blob/16a55ded0da96e3cc7232a505b2ee192ad1d2d90/PublicationsRouter/api";

const deepGreen = (page: string, title: string): Source => ({
  text: `DeepGreen: ${title}`,
  url: `${deepGreenPages}/${page}.md`,
});
const api = (section: string): Source => ({ ...deepGreen("API", ""), text: `DeepGreen API, "${section}"` });

const v3 = (page: string, title: string): Source => ({
  text: `Publications Router v3: ${title}`,
  url: `${pubRouterPages}/v3/${page}.md`,
});
const retrieving = (section: string): Source => v3("Retrieve", `API for retrieving notifications, "${section}"`);
const sending = (section: string): Source => v3("Send", `API for sending notifications, "${section}"`);
const outgoing = (section: string): Source => v3("OutgoingNotification", `Outgoing Notification, "${section}"`);

const v4 = (page: string, topic: string): Source => ({
  text: `Publications Router v4, on ${topic}`,
  url: `${pubRouterPages}/v4/${page}.md`,
});

export const pubRouterV3Sources = {
  feed: retrieving("Notification List Feed Endpoint"),
  feedParameters: retrieving("Request parameters"),
  feedCursors: retrieving("Request parameters"),
  feedResponses: retrieving("Possible Responses"),
  wholeFeed: retrieving("All routed notifications"),
  repositoryFeed: retrieving("Repository routed notifications"),
  notification: retrieving("Individual Notification Endpoint"),
  content: retrieving("Packaged Content"),
  contentAccess: retrieving("Packaged Content"),
  links: outgoing("Field Definitions"),
  model: outgoing("Field Definitions"),
  modelStructure: outgoing("JSON Data Structure"),
  providerView: outgoing("Provider Outgoing Notification"),
  incomingModel: v3("IncomingNotification", "Incoming Notification"),
  packaging: v3("Packaging", "Packaging"),
  metadata: sending("Important information about notification metadata"),
  validation: sending("Single notification validation"),
  validationResponses: sending("Validation POST endpoints"),
  listValidation: sending("List of Metadata-only notifications validation"),
  deposit: sending("Notification endpoints"),
  depositResponses: sending("Responses to POST /notification endpoint"),
  packageDeposit: sending("Notification Metadata + Package request"),
  minimalDeposit: sending("Notification minimum Metadata + Package request"),
  listDeposit: sending("Responses to POST /notification/list"),
  config: v3("Config", "/config"),
};

/** What v4 leaves alone is cited from v3. */
export const pubRouterV4Sources = {
  ...pubRouterV3Sources,
  keys: v4("Retrieve", "keys"),
  feedCursors: v4("Retrieve", "the feed"),
  retention: v4("Retrieve", "retention"),
  notFound: v4("Retrieve", "what is not found"),
  contentAccess: v4("Retrieve", "content"),
  links: v4("OutgoingNotification", "links"),
  modelAdditions: v4("OutgoingNotification", "the outgoing notification"),
  providerView: v4("OutgoingNotification", "the outgoing notification"),
  duplicates: v4("DupDiffs", "duplicates"),
  incomingModel: v4("IncomingNotification", "the incoming notification"),
  packaging: v4("Packaging", "packaging"),
  config: v4("Config", "/config"),
};

/** What a rule can cite. Each version's description says where that is in its own documents. */
export type Subject = keyof typeof pubRouterV4Sources;

export type Sources = Partial<Record<Subject, Source>>;

export const deepGreenSources: Sources = {
  feed: api("Notification List Feed"),
  feedParameters: api("Notification List Feed"),
  feedCursors: api("Notification List Feed"),
  feedResponses: api("Notification List Feed: Possible Responses"),
  wholeFeed: api("All routed notifications"),
  repositoryFeed: api("Repository routed notifications"),
  notification: api("Individual Notification"),
  content: api("Packaged Content"),
  contentAccess: api("Packaged Content"),
  model: deepGreen("OutgoingNotification", "Outgoing Notification"),
  providerView: deepGreen("ProviderOutgoingNotification", "Provider's Outgoing Notification"),
  incomingModel: deepGreen("IncomingNotification", "Incoming Notification"),
  packaging: deepGreen("PACKAGING", "Packaging"),
  metadata: api("Important information about notification metadata"),
  validation: api("Validation Endpoint"),
  validationResponses: api("Validation Endpoint: Possible Responses"),
  deposit: api("For Publishers: Notification Endpoint"),
  depositResponses: api("Notification Endpoint: Possible Responses"),
  packageDeposit: api("Metadata + Package request"),
  minimalDeposit: api("Metadata + Package request"),
};
