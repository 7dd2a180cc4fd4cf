import { access as deepgreenAccess } from "./deepgreen/access.js";
import { config as deepgreenConfig } from "./deepgreen/config.js";
import { content } from "./deepgreen/content.js";
import { feed as deepgreenFeed } from "./deepgreen/feed.js";
import { output as deepgreenOutput } from "./deepgreen/output.js";
import { routing as deepgreenRouting } from "./deepgreen/routing.js";
import { sending as deepgreenSending } from "./deepgreen/sending.js";
import { access } from "./pubrouter/access.js";
import { config } from "./pubrouter/config.js";
import { feed } from "./pubrouter/feed.js";
import { jatsReading } from "./pubrouter/jats.js";
import { output } from "./pubrouter/output.js";
import { routing } from "./pubrouter/routing.js";
import { sending } from "./pubrouter/sending.js";
import { validation } from "./pubrouter/validation.js";

/** What the real servers do, as seen on running copies or read in their source. */
export const facts = {
  pubrouter: [access, feed, sending, validation, output, jatsReading, routing, config].flat(),
  deepgreen: [
    deepgreenAccess,
    deepgreenFeed,
    deepgreenSending,
    deepgreenOutput,
    deepgreenRouting,
    content,
    deepgreenConfig,
  ].flat(),
};
