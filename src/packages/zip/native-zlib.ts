/** Node's zlib where there is one. It is not imported, so that bundles for browsers need no stand-in. */
export function nativeZlib(): typeof import("node:zlib") | undefined {
  return globalThis.process?.getBuiltinModule?.("node:zlib");
}
