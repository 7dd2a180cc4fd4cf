// Loaded before each example, so that one which names a real router cannot find it.
import dns from "node:dns";

const { lookup } = dns;

dns.lookup = (host, ...rest) => {
  if (host === "localhost" || host === "127.0.0.1") return lookup(host, ...rest);
  process.nextTick(rest.at(-1), new Error(`An example may not reach ${host}.`));
};
