export default { cacheDir: "../../../node_modules/.vite", test: { include: ["broken-router.ts"] } };
