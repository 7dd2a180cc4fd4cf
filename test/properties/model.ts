// What the documents say that a router does, as simply as it can be said: lists that are filtered on every question.

const DELAYS = { instant: 0, "1s": 1000, manual: Infinity };

export const serviceBehind = (api) => (api === "v1" ? "deepgreen" : "pubrouter");

function threeMonthsBefore(time) {
  const date = new Date(time);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() - 3];
  const lastDay = new Date(Date.UTC(year, month + 1, 0)).getUTCDate();
  return date.setUTCFullYear(year, month, Math.min(date.getUTCDate(), lastDay));
}

export class Model {
  /** `seeded` holds each service's notifications, in order, as `{id, title, at, targets}`. */
  constructor(routing, now, seeded) {
    this.delay = DELAYS[routing];
    this.now = now;
    this.items = structuredClone(seeded);
    this.names = { repository: ["University of Northwold"], "other-repository": ["Eastmere University"] };
  }

  deposit(api, item) {
    this.items[serviceBehind(api)].push({ ...item, created: this.now });
  }

  /** Routes, in order of arrival, what is due or else everything. A feed's times never go back. */
  route(everything = false) {
    let routed = 0;
    for (const items of Object.values(this.items)) {
      for (const item of items.filter(({ targets }) => !targets)) {
        const due = everything ? Math.max(this.now, item.created) : item.created + this.delay;
        if (!everything && due > this.now) break;
        item.at = Math.max(due, ...items.map(({ at = 0 }) => at));
        item.targets = Object.keys(this.names).filter((id) => this.names[id].includes(item.affiliation));
        routed++;
      }
    }
    return routed;
  }

  get queued() {
    return Object.values(this.items)
      .flat()
      .filter(({ targets }) => !targets).length;
  }

  feed(api, repository, { since = 0, since_id = 0 } = {}) {
    const from = Math.max(since, api === "v4" ? threeMonthsBefore(this.now) : 0);
    return this.items[serviceBehind(api)]
      .filter(({ targets = [] }) => (repository ? targets.includes(repository) : targets.length > 0))
      .filter(({ id, at }) => at >= from && (!since_id || Number(id) > since_id))
      .map(({ id, title, at }) => ({ id, title, at }));
  }
}
