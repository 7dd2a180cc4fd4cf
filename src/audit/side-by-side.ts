/** Works on this many items at a time. The first error aborts `halt`, and whatever is under way is waited for. */
export async function sideBySide<Item>(
  items: Item[],
  jobs: number,
  halt: AbortController,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const queue = items.values();
  const worker = async (): Promise<void> => {
    for (const item of queue) {
      if (!halt.signal.aborted) await work(item).catch((error) => halt.abort(error));
    }
  };
  await Promise.all(items.slice(0, jobs).map(worker));
}
