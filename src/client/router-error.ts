import type { ListReceipt } from "./types.js";

type Details = Partial<Pick<RouterError, "status" | "mayHaveArrived" | "receipt">>;

/** A request that failed, or an answer that cannot be trusted. It never holds the key. */
export class RouterError extends Error {
  override name = "RouterError";
  /** Absent when no whole answer came. */
  readonly status?: number;
  /** The router may have stored the deposit, so sending it again could make a duplicate. */
  readonly mayHaveArrived: boolean;
  /** For a list of which only some items were accepted. */
  readonly receipt?: ListReceipt;

  constructor(message: string, { status, mayHaveArrived = false, receipt }: Details = {}) {
    super(mayHaveArrived ? `${message} The router may have stored it: check before sending it again.` : message);
    this.status = status;
    this.mayHaveArrived = mayHaveArrived;
    this.receipt = receipt;
  }
}
