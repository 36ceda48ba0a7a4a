/** Every schedule of a tiny strongly connected graph, tick by tick and on named processors. Times are 1 or more. */
import { maxCycleRatio } from "../../lib/math/cycle_ratio.ts";
import { Rational } from "../../lib/math/rational.ts";
import { makeExplicit } from "../../lib/transform/explicit.ts";

/**
 * The transition system of a mapping. A state has `tokens`, the `phase` and count of `started` firings per actor, a
 * `job` per processor, and per channel the deliveries that are still `coming`, as [tokens, processor or -1 once made].
 */
function system({ model: { graph, platform, places } }, mayIdle) {
  const { actors, channels } = makeExplicit(graph).model;
  const processors = platform.parts.filter(({ kind }) => kind === "processor");
  const timeOf = (actor, { name, type }) => {
    if ((places.get(actor.name) ?? name) !== name) return undefined;
    return type && actor.times ? actor.times.find((entry) => entry.type === type)?.time : actor.time;
  };
  const start = (state, a, p) => {
    const [phase, time] = [state.started[a] % actors[a].time.length, timeOf(actors[a], processors[p])];
    const tokens = channels.map((c, i) => state.tokens[i] - (c.to === a ? c.consume[phase] : 0));
    if (state.jobs[p] || !time || tokens.some((count) => count < 0)) return [];
    const coming = channels.map((c, i) =>
      c.from === a && c.produce[phase] > 0 ? [...state.coming[i], [c.produce[phase], p]] : state.coming[i]
    );
    const [started, jobs] = [state.started.with(a, state.started[a] + 1), state.jobs.with(p, [a, time[phase]])];
    return [{ actor: a, ticks: 0, state: { tokens, started, jobs, coming } }];
  };
  const end = (state, p) => {
    const [tokens, coming] = [
      state.tokens.slice(),
      state.coming.map((queue) => queue.map(([n, q]) => [n, q === p ? -1 : q])),
    ];
    coming.forEach((queue, c) => {
      while (queue[0]?.[1] === -1) tokens[c] += queue.shift()[0];
    });
    return { ticks: 0, state: { ...state, tokens, coming, jobs: state.jobs.with(p, null) } };
  };
  const steps = (state) => {
    const ends = state.jobs.flatMap((job, p) => job?.[1] === 0 ? [end(state, p)] : []);
    const starts = actors.flatMap((_, a) => processors.flatMap((_, p) => start(state, a, p)));
    if (ends.length > 0) return mayIdle ? [...ends, ...starts] : ends;
    const tick = { ticks: 1, state: { ...state, jobs: state.jobs.map((job) => job && [job[0], job[1] - 1]) } };
    return mayIdle || starts.length === 0 ? [...starts, tick] : starts;
  };
  const initial = {
    tokens: channels.map(({ tokens }) => tokens),
    started: actors.map(() => 0),
    jobs: processors.map(() => null),
    coming: channels.map(() => []),
  };
  return { initial, steps, actors };
}

/** All states and steps; `undefined` if there are over `most` states. */
function stateGraph(mapping, mayIdle, most) {
  const { initial, steps, actors } = system(mapping, mayIdle);
  const key = (state) => JSON.stringify({ ...state, started: state.started.map((n, a) => n % actors[a].time.length) });
  const [states, index, edges] = [[initial], new Map([[key(initial), 0]]), []];
  for (const [from, state] of states.entries()) {
    if (states.length > most) return undefined;
    for (const step of steps(state)) {
      const name = key(step.state);
      if (!index.has(name)) index.set(name, states.push(step.state) - 1);
      edges.push({ from, to: index.get(name), weight: Number(step.actor === 0), height: step.ticks });
    }
  }
  return { states, edges };
}

/** The shortest period: `null` on deadlock, and `undefined` if there are too many states. */
export function shortestPeriod(mapping, { mayIdle = true, most = 4000 } = {}) {
  const found = stateGraph(mapping, mayIdle, most);
  if (!found) return undefined;
  const [from, to, weight, height] = ["from", "to", "weight", "height"].map((key) =>
    found.edges.map((edge) => edge[key])
  );
  const { ratio } = maxCycleRatio({ nodes: found.states.length, from, to, weight, height });
  return ratio.eq(0) ? null : Rational.of(firingsPerIteration(mapping)[0]).div(ratio);
}

/** The tokens of the graph's own channels and the running firings per actor, wherever firings ended in order. */
export function allSnapshots(mapping, most = 4000) {
  const { actors, channels } = mapping.model.graph;
  const inOrder = ({ coming }) => coming.flat().every(([, processor]) => processor >= 0);
  return stateGraph(mapping, true, most)?.states.filter(inOrder).map(({ tokens, jobs }) => ({
    tokens: Object.fromEntries(channels.map(({ name }, c) => [name, tokens[c]])),
    running: Object.fromEntries(actors.map(({ name }, a) => [name, jobs.filter((job) => job?.[0] === a).length])),
  }));
}

function firingsPerIteration(mapping) {
  const { repetitions } = mapping.graph.consistency();
  return mapping.model.graph.actors.map(({ name }) => repetitions[name]);
}

/** The first tick at which `iterations` have ended, for any graph: `null` on deadlock, `undefined` if too large. */
export function shortestMakespan(mapping, iterations, most = 4000) {
  const [{ initial, steps }, goals] = [system(mapping, true), firingsPerIteration(mapping).map((n) => n * iterations)];
  const seen = new Set();
  for (let [tick, now] = [0, [initial]]; now.length > 0; tick++) {
    const later = [];
    for (const state of now) {
      if (seen.size > most) return undefined;
      if (seen.size === seen.add(JSON.stringify(state)).size || state.started.some((n, a) => n > goals[a])) continue;
      if (state.started.every((n, a) => n === goals[a]) && state.jobs.every((job) => !job)) return tick;
      for (const step of steps(state)) (step.ticks ? later : now).push(step.state);
    }
    now = later;
  }
  return null;
}
