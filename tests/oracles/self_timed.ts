/**
 * Self-timed execution as a plain token game on `bigint`: every token is an entry of a queue, and a clock jumps from
 * event to event. It shares nothing with the library, and suits small graphs only.
 */
import { Rational } from "../../mod.ts";

const total = (values) => values.reduce((a, b) => a + b, 0);
const gcd = (a, b) => b === 0n ? a : gcd(b, a % b);
const pick = (initial = [], cyclic, n) =>
  n < initial.length ? initial[n] : cyclic[(n - initial.length) % cyclic.length];

/** Every queue of the model: its channels, the space of bounded ones, and concurrency limits. */
function queuesOf({ actors, channels }) {
  const queues = [];
  for (const c of channels) {
    const put = (n) => pick(c.initialProduce, c.produce, n);
    const take = (n) => pick(c.initialConsume, c.consume, n);
    const need = (n) => pick(c.initialThreshold ?? c.initialConsume, c.threshold ?? c.consume, n);
    const on = total(c.produce) > 0;
    queues.push({ from: c.from, to: c.to, tokens: c.tokens, put, take, need, on });
    if (c.capacity === undefined) continue;
    queues.push({ from: c.to, to: c.from, tokens: c.capacity - c.tokens, put: take, take: put, need: put, on });
  }
  const one = () => 1;
  actors.forEach(({ concurrency }, a) => {
    if (concurrency) queues.push({ from: a, to: a, tokens: concurrency, put: one, take: one, need: one, on: true });
  });
  return queues;
}

/** Firings per iteration, or `null` if the graph is inconsistent. */
export function oracleRepetitions({ actors, channels }) {
  const counts = [];
  actors.forEach((_, root) => {
    if (counts[root]) return;
    counts[root] = Rational.ONE;
    const part = [root];
    for (const a of part) {
      for (const { from, to, produce, consume } of channels) {
        const [p, c] = [total(produce), total(consume)];
        const other = p === 0 ? a : from === a ? to : to === a ? from : a;
        if (counts[other]) continue;
        counts[other] = counts[a].mul(from === a ? Rational.of(p, c) : Rational.of(c, p));
        part.push(other);
      }
    }
    const scale = part.reduce((lcm, a) => lcm / gcd(lcm, counts[a].den) * counts[a].den, 1n);
    for (const a of part) counts[a] = counts[a].mul(scale);
  });
  const balanced = channels.every((c) => counts[c.from].mul(total(c.produce)).eq(counts[c.to].mul(total(c.consume))));
  return balanced ? counts.map((count, a) => Number(count) * actors[a].time.length) : null;
}

function newGame(model, queues) {
  const times = model.actors.flatMap((actor) => [...actor.time, ...actor.initialTime ?? []]);
  const scale = times.map((time) => Rational.from(time).den).reduce((lcm, den) => lcm / gcd(lcm, den) * den, 1n);
  const contents = queues.map((queue) => new Array(queue.tokens).fill(0n));
  const game = { now: 0n, scale, contents, starts: model.actors.map(() => []) };
  const tryFire = (a) => {
    const n = game.starts[a].length;
    const arrived = (q, count) =>
      contents[q].length >= count && contents[q].slice(0, count).every((t) => t <= game.now);
    if (!queues.every((queue, q) => queue.to !== a || arrived(q, queue.need(n)))) return false;
    const { initialTime, time } = model.actors[a];
    const end = game.now + Rational.from(pick(initialTime, time, n)).mul(scale).num;
    queues.forEach((queue, q) => {
      if (queue.to === a) contents[q].splice(0, queue.take(n));
      if (queue.from === a) contents[q].push(...new Array(queue.put(n)).fill(end));
    });
    game.starts[a].push(game.now);
    return true;
  };
  const tick = () => {
    const future = contents.flat().filter((time) => time > game.now);
    if (future.length > 0) game.now = future.reduce((a, b) => a < b ? a : b);
    return future.length > 0;
  };
  return { game, tryFire, tick };
}

/** The start times of each actor's firings, of which it may run `limits[a]`. */
export function oracleStarts(model, limits) {
  const { game, tryFire, tick } = newGame(model, queuesOf(model));
  while (model.actors.some((_, a) => game.starts[a].length < limits[a] && tryFire(a)) || tick());
  return game.starts.map((starts) => starts.map((start) => Rational.of(start, game.scale)));
}

/** The period of one strongly connected part on its own, from the first state that recurs; `null` on deadlock. */
function partPeriod(model, members, queues, repetitions) {
  const { game, tryFire, tick } = newGame(model, queues);
  const seen = new Map();
  const position = (a) => {
    const [n, initial] = [game.starts[a].length, model.actors[a].initialTime?.length ?? 0];
    return n < initial ? -1 - n : (n - initial) % model.actors[a].time.length;
  };
  for (;;) {
    const ahead = game.contents.map((times) => times.map((time) => time > game.now ? time - game.now : 0n));
    const state = `${members.map(position)}|${ahead.join("|")}`;
    const [then, firings] = [seen.get(state), game.starts[members[0]].length];
    if (then) {
      return Rational.of(game.now - then.now, game.scale).mul(repetitions[members[0]]).div(firings - then.firings);
    }
    seen.set(state, { now: game.now, firings });
    if (!members.some(tryFire) && !tick()) return null;
  }
}

/** The self-timed period of a consistent graph; `null` on deadlock. */
export function oraclePeriod(model) {
  const repetitions = oracleRepetitions(model);
  const all = queuesOf(model);
  const queues = all.filter((queue) => queue.on);
  const reach = model.actors.map((_, a) => {
    const found = new Set([a]);
    for (const b of found) for (const queue of queues) if (queue.from === b) found.add(queue.to);
    return found;
  });
  let period = Rational.ZERO;
  for (let a = 0; a < reach.length; a++) {
    const members = [...reach[a]].filter((b) => reach[b].has(a));
    if (members.some((b) => b < a)) continue;
    const inner = queues.filter(({ from, to }) => members.includes(from) && members.includes(to));
    const own = partPeriod(model, members, inner, repetitions);
    if (own === null) return null;
    period = Rational.max(period, own);
  }
  if (queues.length === all.length) return period;

  // A channel that is switched off can only block for good, and does so by the end of the first cycle.
  const goals = model.actors.map((actor) => (actor.initialTime?.length ?? 0) + actor.time.length);
  const starts = oracleStarts(model, goals.map((goal, a) => goal + 40 * repetitions[a]));
  return starts.every((times, a) => times.length >= goals[a]) ? period : null;
}
