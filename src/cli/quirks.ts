import type { Command } from "commander";
import { quirks } from "../apis/quirks.js";

export function register(program: Command): void {
  program
    .command("quirks")
    .description("list the ways in which the real servers differ from their documents")
    .action(() => {
      for (const [service, list] of Object.entries(quirks)) {
        for (const { id, documented, deployed } of list) {
          console.log(`${id} (${service})\n  documented: ${documented}\n  deployed:   ${deployed}\n`);
        }
      }
    });
}
