import { type FakeRouter, routerOf } from "../create-router.js";
import type { Runtime } from "../http/runtime.js";

/** @deprecated Use `listen(routerOf(runtime))`. */
export const fastListener = (runtime: Runtime, _access: unknown): FakeRouter => routerOf(runtime);
