import type { Command } from "commander";
import { differences } from "../differences.js";

export function register(program: Command): void {
  program
    .command("quirks")
    .description("list the ways in which the real servers differ from their documents")
    .action(() => {
      for (const [service, list] of Object.entries(differences)) {
        for (const { id, documented, deployed } of list) {
          console.log(`${id} (${service})\n  documented: ${documented}\n  deployed:   ${deployed}\n`);
        }
      }
    });
}
