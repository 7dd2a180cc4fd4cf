// Loaded into the server's process, to tell the soak how much it holds once its garbage is collected.
process.on("message", async () => {
  // Buffers are given back a turn after they have been collected.
  for (let pass = 0; pass < 3; pass++) await new Promise((resolve) => setImmediate(resolve, globalThis.gc()));
  const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
  process.send({ held: heapUsed + arrayBuffers, rss });
});
