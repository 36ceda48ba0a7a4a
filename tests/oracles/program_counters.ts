/**
 * Runs a design directly: a program counter per processor and link, and a time stamp per token. It builds no graph.
 *
 * A design is `{ graph, turns, orders, hop }`: a graph model with whole times; per actor, the processors that its
 * firings take in turn; per resource, `{ prefix, loop }` as lists of names; and optionally `hop(channel, from, to)`,
 * which gives the `{ route, time }` of one token. `guard` may hold a start back: it returns a time, or `undefined`.
 */

const nth = (initial = [], cyclic, n) => n < initial.length ? initial[n] : cyclic[(n - initial.length) % cyclic.length];

/** The firing that moves token `n`, found by counting. */
function firingOf(initial, cyclic, n) {
  const perCycle = cyclic.reduce((a, b) => a + b, 0);
  const skipped = initial ? 0 : Math.floor(n / perCycle);
  let firing = skipped * cyclic.length;
  for (n -= skipped * perCycle; (n -= nth(initial, cyclic, firing)) >= 0;) firing++;
  return firing;
}

/** Tokens keep their order, so none is there before an earlier one. */
function deliver(stamps, count, time) {
  for (let i = 0; i < count; i++) stamps.push(Math.max(time, stamps.at(-1) ?? 0));
}

/** The `starts` and `ends` of every actor and transfer by name, when actor a fires at most `limits[a]` times. */
export function runDesign({ graph, turns, orders, hop, guard }, limits) {
  const { actors, channels } = graph;
  const counters = new Map(Object.entries(orders).map(([name, order]) => [name, { ...order, at: 0, free: 0 }]));
  const starts = new Map([...actors, ...channels].map(({ name }) => [name, []]));
  const ends = new Map([...starts.keys()].map((name) => [name, []]));
  const queues = channels.map(({ tokens, capacity }) => ({
    sent: [],
    arrived: new Array(tokens).fill(0),
    taken: 0,
    space: capacity === undefined ? undefined : new Array(capacity - tokens).fill(0),
    claimed: 0,
  }));
  const place = (a, n) => turns[a][n % turns[a].length];

  /** Starts the next firing of `name` if all it needs is there, and returns its end. */
  function start(name, resources, stamps, time) {
    const held = resources.map((resource) => counters.get(resource)).filter(Boolean);
    if (held.some(({ prefix, loop, at }) => nth(prefix, loop, at) !== name)) return undefined;
    const all = [...stamps, starts.get(name).at(-1) ?? 0, ...held.map(({ free }) => free)];
    if (guard) all.push(guard(name, starts.get(name).length, ends));
    if (all.includes(undefined)) return undefined;
    const begin = Math.max(...all);
    starts.get(name).push(begin);
    ends.get(name).push(begin + time);
    for (const counter of held) Object.assign(counter, { at: counter.at + 1, free: begin + time });
    return begin + time;
  }

  function fire({ name, time, initialTime, concurrency }, a) {
    const n = starts.get(name).length;
    if (n >= limits[a]) return false;
    const stamp = (list, count) => count === 0 ? 0 : list[count - 1];
    const needs = n >= concurrency
      ? [Math.max(...ends.get(name).slice(Math.max(0, n - concurrency - 8), n - concurrency + 1))]
      : [];
    channels.forEach((c, i) => {
      const q = queues[i];
      const wanted = nth(c.initialThreshold ?? c.initialConsume, c.threshold ?? c.consume, n);
      if (c.to === a) needs.push(stamp(q.arrived, q.taken + wanted));
      if (c.from === a && q.space) needs.push(stamp(q.space, q.claimed + nth(c.initialProduce, c.produce, n)));
    });
    const end = start(name, [place(a, n)], needs, nth(initialTime, time, n));
    if (end === undefined) return false;
    channels.forEach((c, i) => {
      const [q, made, taken] = [queues[i], nth(c.initialProduce, c.produce, n), nth(c.initialConsume, c.consume, n)];
      if (c.to === a) q.taken += taken;
      if (c.to === a && q.space) deliver(q.space, taken, end);
      if (c.from === a) q.claimed += made;
      if (c.from === a) deliver(hop ? q.sent : q.arrived, made, end);
    });
    return true;
  }

  function transfer(c, i) {
    const [q, n] = [queues[i], starts.get(c.name).length];
    if (n >= q.sent.length) return false;
    const from = place(c.from, firingOf(c.initialProduce, c.produce, n));
    const to = place(c.to, firingOf(c.initialConsume, c.consume, n + c.tokens));
    const { route, time } = from === to ? { route: [], time: 0 } : hop(c, from, to);
    const end = start(c.name, route, [q.sent[n]], time);
    if (end !== undefined) deliver(q.arrived, 1, end);
    return end !== undefined;
  }

  for (let moved = true; moved;) moved = [...actors.map(fire), ...channels.map(transfer)].includes(true);
  return { starts, ends };
}

/** An order's terms written out. */
export function unroll(terms) {
  return terms.flatMap(({ body, count }) =>
    Array.from({ length: count }, () => typeof body === "string" ? body : unroll(body)).flat()
  );
}
