/** A run of this many deposits counts as long from its start; any other does once it has taken a while. */
const MANY = 25;
const PATIENCE_MS = 2000;

/** Progress on standard error: one line that is redrawn on a terminal, and a few lines in a log. */
export class Progress {
  private lastReport = Date.now();
  private isLong = false;
  private isDrawn = false;
  private opened = 0;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  searching(): void {
    this.report(`Found ${++this.opened} files`, false);
  }

  validated(done: number, total: number): void {
    this.isLong ||= total >= MANY;
    const endsTenth = total >= MANY && (done % Math.ceil(total / 10) === 0 || done === total);
    this.report(`Validated ${done} of ${total}`, endsTenth);
  }

  /** Makes room for other output. */
  clear(): void {
    if (this.isDrawn) this.stream.write("\r\x1b[K");
    this.isDrawn = false;
  }

  private report(text: string, isMilestone: boolean): void {
    const isDue = Date.now() - this.lastReport >= PATIENCE_MS;
    this.isLong ||= isDue;
    if (this.stream.isTTY && process.env.TERM !== "dumb") {
      if (this.isLong) this.stream.write(`\r${text}\x1b[K`);
      this.isDrawn = this.isLong;
    } else if (isDue || isMilestone) {
      this.stream.write(`${text}\n`);
      this.lastReport = Date.now();
    }
  }
}
