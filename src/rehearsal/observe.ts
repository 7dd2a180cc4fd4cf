import type { Behaviour, OpenedPackage, ReadDeposit, Upload } from "../apis/behaviour.js";
import type { PackageContents } from "../packages/read-package.js";

/** What a service made of the files that it was sent. */
export interface Observed {
  /** The package, even if it was then refused. */
  contents?: PackageContents;
  /** By their positions in the list, which has none for an item that was refused. A lone deposit is at 0. */
  deposits: Map<number, ReadDeposit>;
}

/**
 * The service, for one set of files. It opens their package once, for validating and for sending, and notes in
 * `observed` what it read last.
 */
export function observe(behaviour: Behaviour, observed: Observed): Behaviour {
  const { sending } = behaviour;
  const openings = new Map<string | undefined, Promise<OpenedPackage>>();
  let last: { zip: Upload; opened: OpenedPackage } | undefined;
  return {
    ...behaviour,
    sending: {
      ...sending,
      async openPackage(zip, format, call) {
        const opening = openings.get(format) ?? sending.openPackage(zip, format, call);
        openings.set(format, opening);
        last = { zip, opened: await opening };
        return last.opened;
      },
      chooseArticle(contents, zipName, limits) {
        observed.contents = contents;
        return sending.chooseArticle(contents, zipName, limits);
      },
      receive(arrival, self) {
        const received = sending.receive(arrival, self);
        observed.deposits.set(0, { arrival, received, ...last, issues: [] });
        return received;
      },
      readList(body, call) {
        const items = sending.readList(body, call);
        observed.deposits = new Map(items.flatMap((item, index) => ("deposit" in item ? [[index, item.deposit]] : [])));
        return items;
      },
    },
  };
}
