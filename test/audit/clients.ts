// Small clients in several styles. Each is correct until one of its habits is changed.
import { sampleNotification, samplePackage } from "../../src/index.js";

const DAY = 86_400_000;
export const day = (back) => new Date(Date.now() - back * DAY).toISOString().slice(0, 10);
export const time = (back) => `${new Date(Date.now() - back * DAY).toISOString().slice(0, 19)}Z`;

/** What `request` gives in place of a status. */
export const [DROPPED, HTML, CUT] = [597, 598, 599];
const isPassing = (status) => status === 429 || status >= 500;
const politely = (response, tries) => 1000 * Number(response?.headers.get("retry-after") ?? 2 ** tries / 16);

/** Reads the whole answer, and tries again after a passing failure. */
async function request(world, url, init, habits) {
  const { tries = 4, wait = politely, checksLength = true, checksType = true, retries = isPassing } = habits;
  for (let attempt = 0; ; attempt++) {
    const response = await world.fetch(url, typeof init === "function" ? init(attempt) : init).catch((error) => {
      if (!(error instanceof TypeError)) throw error;
    });
    const body = await response?.arrayBuffer().catch(() => (checksLength ? undefined : new ArrayBuffer(0)));
    const isHtml =
      checksType && response?.status === 200 && response.headers.get("content-type")?.startsWith("text/html");
    const status = !response ? DROPPED : !body ? CUT : isHtml ? HTML : response.status;
    const bytes = Buffer.from(body ?? []);
    if (!retries(status) || attempt + 1 >= tries) return { status, bytes, attempt, json: () => JSON.parse(`${bytes}`) };
    await world.sleep(wait(response, attempt));
  }
}

export const paging = {
  async *untilEmpty(get) {
    for (let page = 1; ; page++) {
      const { notifications } = await get({ page });
      if (notifications.length === 0) return;
      yield* notifications;
    }
  },
  async *untilShort(get) {
    for (let page = 1; ; page++) {
      const { notifications, pageSize } = await get({ page });
      yield* notifications;
      if (notifications.length < pageSize) return;
    }
  },
  async *byLatestTotal(get) {
    for (let page = 1; ; page++) {
      const { notifications, pageSize, total } = await get({ page });
      yield* notifications;
      if (page * pageSize >= total) return;
    }
  },
  async *afterProbe(get) {
    if ((await get({ pageSize: 1 })).total > 0) yield* paging.untilShort(get);
  },
  async *byId(get) {
    for (let page = await get({}); page.notifications.length > 0; ) {
      yield* page.notifications;
      page = await get({ since_id: page.notifications.at(-1).id });
    }
  },
  async *byFirstTotal(get) {
    const { total, pageSize, notifications } = await get({});
    yield* notifications;
    for (let page = 2; page <= Math.ceil(total / pageSize); page++) yield* (await get({ page })).notifications;
  },
  async *firstPageOnly(get) {
    yield* (await get({})).notifications;
  },
  async *untilTotal(get) {
    for (let page = 1, count = 0, total = 1; count < total; page++) {
      const answer = await get({ page });
      yield* answer.notifications;
      [count, total] = [count + answer.notifications.length, answer.total];
    }
  },
  async *untilSomething(get) {
    let page = await get({});
    while (page.notifications.length === 0) page = await get({});
    yield* page.notifications;
  },
  async *pastLastSecond(get) {
    for (let page = await get({}); page.notifications.length > 0; ) {
      yield* page.notifications;
      const next = new Date(Date.parse(page.notifications.at(-1).analysis_date) + 1000);
      page = await get({ since: next.toISOString().replace(".000", "") });
    }
  },
};

export const packages = ({ links = [] }) => links.filter(({ type }) => type === "package");

export const doiOf = ({ metadata }) => (metadata.article ?? metadata).identifier.find(({ type }) => type === "doi").id;
export const keepById = ({ id }, { bytes }, { files }) => files.set(`${id}.zip`, bytes);

function giveUp(_, { status }) {
  throw new Error(`A download answered ${status}`);
}

/** Habits of a client that goes on after a failed package, and exits with an error at the end. */
export const reportingAtTheEnd = (alsoOnFailure = () => {}) => ({
  failed(item, _, world) {
    world.hasMissed = true;
    alsoOnFailure(item, world);
  },
  end({ hasMissed }) {
    if (hasMissed) throw new Error("Some packages were missed");
  },
});

export const harvester =
  (habits = {}) =>
  async (world) => {
    const {
      pages = paging.untilEmpty,
      since = "1970-01-01",
      pageSize = 4,
      path = `/routed/${world.repository}`,
    } = habits;
    const { pick = (item) => packages(item).slice(0, 1), read = () => {}, bears = [404] } = habits;
    const { trusts = (url) => url.startsWith(world.url), listsWithKey = true, headers, redirect } = habits;
    const { keep = keepById, failed = giveUp, end = () => {}, bearsLater = bears } = habits;
    const withKey = (url) => (trusts(url) ? `${url}?api_key=${world.key}` : url);
    async function get(query) {
      const search = new URLSearchParams({ since, pageSize, ...query, ...(listsWithKey && { api_key: world.key }) });
      const answer = await request(world, `${world.url}${path}?${search}`, {}, habits);
      if (answer.status === 200) return answer.json();
      const isBorne = (query.page > 1 ? bearsLater : bears).includes(answer.status);
      if (isBorne) return { notifications: [] };
      throw new Error(`The feed answered ${answer.status}`);
    }
    for await (const listed of pages(get)) {
      const lookup =
        habits.fetchesById && (await request(world, withKey(`${world.url}/notification/${listed.id}`), {}, habits));
      if (lookup && lookup.status !== 200) {
        if (bears.includes(lookup.status)) continue;
        throw new Error(`A notification answered ${lookup.status}`);
      }
      const item = lookup ? lookup.json() : listed;
      read(item, lookup, world);
      for (const { url } of pick(item, world)) {
        if (habits.sendsHead && !(await world.fetch(withKey(url), { method: "HEAD" })).ok) continue;
        const answer = await request(world, withKey(url), { headers, redirect }, habits);
        if (answer.status === 200) keep(item, answer, world);
        else if (!bears.includes(answer.status)) failed(item, answer, world);
      }
    }
    end(world);
  };

const asJson = (value) => ({
  method: "POST",
  headers: { "content-type": "application/json" },
  body: JSON.stringify(value),
});

export const publisher =
  (habits = {}) =>
  async (world) => {
    const { validates = false, sendsPackages = false, rewinds = true, bears = [], accepted = [201, 202] } = habits;
    let requests = 0;
    const post = (path, init) => request(world, `${world.url}${path}?api_key=${world.key}`, init, habits);
    const { count = 2, article = () => sampleNotification(world.api), afterDeposit = () => {} } = habits;
    for (let index = 0; index < count; index++) {
      const metadata = article(index);
      const json = asJson(metadata);
      const { body } = sendsPackages ? samplePackage(world.api, habits.retriesWith && metadata) : {};
      const init = () => {
        if (!rewinds && requests++ > 0) body.set("content", new Blob([], { type: "application/zip" }), "content.zip");
        if (habits.retriesWith && requests++ > 0) return habits.retriesWith({ json, body, world });
        world.previous = world.latest;
        world.latest = body?.get("content");
        return sendsPackages ? { method: "POST", body } : json;
      };
      if (validates) {
        const { status } = await post("/validate", init);
        if (status >= 300 && !bears.includes(status)) throw new Error(`Validation answered ${status}`);
      }
      let { status, attempt } = await post("/notification", init);
      if (habits.packageFollows && status < 300)
        await post("/notification", { method: "POST", body: samplePackage(world.api, metadata).body });
      if (afterDeposit({ status, attempt, index }) === "stop") return;
      if (habits.checks && !habits.checks(index)) continue;
      if (status < 300 && !accepted.includes(status)) ({ status } = await post("/notification", init));
      if (status >= 300 && !bears.includes(status)) throw new Error(`The deposit answered ${status}`);
      requests = 0;
    }
  };

/** `resend` chooses what to send again after a 202. */
export const listSender =
  (resend = (items, { fail_ids }) => items.filter(({ id }) => fail_ids.includes(id)), habits = {}) =>
  async (world) => {
    for (const ids of ["abc", "de"]) {
      let items = [...ids].map((id) => ({ id, notification: sampleNotification(world.api) }));
      for (let tries = 0; items.length > 0; tries++) {
        const answer = await request(world, `${world.url}/notification/list?api_key=${world.key}`, asJson(items), {});
        if (tries > 0 && habits.ignoresSecondAnswer) break;
        if (answer.status >= 300) throw new Error(`The list answered ${answer.status}`);
        if (tries > 0 && habits.stopsAfterResending) return;
        items = answer.status === 202 ? resend(items, answer.json()) : [];
      }
    }
  };
