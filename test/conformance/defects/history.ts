import { always, articleOf, both, edit, editItems, instead, isOwn, on, relist } from "../target.js";

const doiOf = (item) => articleOf(item).identifier?.find(({ type }) => type === "doi")?.id;
const feed = (change) => on("feed", always, relist(change));
const inOrder = (items) => items.toSorted((a, b) => a.analysis_date.localeCompare(b.analysis_date));

/** Notes each package whose `provider.ref` an earlier one had, as `state.repeat` and `state.original`. */
const noticeRepeats = on(
  "deposit",
  ({ type }) => type.startsWith("multipart"),
  edit(({ id }, { state, text }) => {
    const ref = /"ref":"(.*?)"/.exec(text)?.[1];
    if (ref && state[ref]) Object.assign(state, { original: state[ref], repeat: `${id}` });
    state[ref] = `${id}`;
  }),
);

/** Answers for one of the two what the other should get. */
const mistake = (names, asked, given) =>
  both(
    noticeRepeats,
    on(
      names,
      ({ id, state }) => id === state[asked],
      async (hit) => {
        const response = await hit.forward({ path: hit.path.replace(hit.id, hit.state[given]) });
        if (hit.endpoint === "content" || !response.ok) return response;
        const { id, links } = await (await hit.forward()).json();
        return Response.json({ ...(await response.json()), id, links });
      },
    ),
  );

/** Gives the suite's deposits another time, the same in every answer. */
const backdated = (time) => {
  const change = (item) => isOwn(item) && item.analysis_date && Object.assign(item, { analysis_date: time });
  const sorted = relist((items, { query }) => {
    items.forEach(change);
    return inOrder(items).filter(({ analysis_date }) => analysis_date >= (query.since ?? ""));
  });
  return both(on("feed", always, sorted), editItems(change, "notification"));
};

export const historyDefects = {
  "repeat.is-a-new-notification": [
    mistake("notification", "repeat", "original"),
    mistake("content", "repeat", "original"),
    on(
      "deposit",
      ({ type }) => type.startsWith("multipart"),
      edit((body, { state, text }) => {
        const ref = /"ref":"(.*?)"/.exec(text)?.[1] ?? body.id;
        state[ref] ??= { ...body };
        Object.assign(body, state[ref]);
      }),
    ),
  ],
  "repeat.leaves-the-first-alone": [
    mistake("notification", "original", "repeat"),
    mistake("content", "original", "repeat"),
    both(
      noticeRepeats,
      feed((items, { state }) => items.filter(({ id }) => `${id}` !== state.original)),
    ),
  ],
  "history.loses-nothing": [
    // A download is taken for an acknowledgement.
    both(
      on(
        "content",
        ({ as }) => as === "repository",
        instead(200, ({ state, id }, response) => {
          state[id] = true;
          return response;
        }),
      ),
      feed((items, { state }) => items.filter(({ id }) => !state[id])),
    ),
    feed((items) =>
      items.filter((item) => !isOwn(item) || item === items.findLast((other) => doiOf(other) === doiOf(item))),
    ),
  ],
  "history.adds-only-at-the-end": [
    backdated("2026-02-16T00:00:01Z"),
    // It is held back until later ones have been listed.
    both(
      on("deposit", always, ({ state }) => void Object.assign(state, { hasDeposits: true })),
      feed((items, { state }) => {
        state.late ??= items.at(-4)?.id;
        return items.filter(({ id }) => state.hasDeposits || id !== state.late);
      }),
    ),
  ],
  "history.is-complete-up-to-timestamp": backdated("2026-03-17T14:24:36Z"),
};
