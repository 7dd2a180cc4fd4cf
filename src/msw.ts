export { createCollections, type RouterCollections } from "./msw/collections.js";
export { createHandlers, type HandlerOptions } from "./msw/handlers.js";
