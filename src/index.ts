export { createRouter, type FakeRouter } from "./create-router.js";
export type {
  AdditionOptions,
  ClockChange,
  Delivery,
  DeliveryFilter,
  Generation,
  Health,
  PushAttempt,
  RequestFilter,
  Upload,
  UploadFilter,
} from "./http/control/control.js";
export type { NotificationPage, NotificationQuery, NotificationSummary } from "./http/control/notifications.js";
export type { ActiveFault, Fault } from "./http/faults.js";
export type { LoggedRequest } from "./http/journal-entry.js";
export type { Account, AccountConfig, Config, JournalLicence, MatchParameters, SwordSettings } from "./model/config.js";
export type { ApiName } from "./model/services.js";
export type { RouterOptions } from "./router-options.js";
export * from "./samples/index.js";
