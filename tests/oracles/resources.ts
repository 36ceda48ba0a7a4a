/** Resource-aware SDF token by token: every order of firings and every choice of units, without any pruning. */
import { makeExplicit } from "../../lib/transform/explicit.ts";

/** Places as arrays of stamps, with the amounts that each actor takes and gives. Times are whole numbers. */
function placesOf({ graph, pools }) {
  const { actors, channels } = makeExplicit(graph).model;
  const only = (actor, [amount]) => actors.map((_, a) => a === actor ? amount : 0);
  const listed = (amounts) => actors.map(({ name }) => amounts.get(name) ?? 0);
  return [
    ...channels.map((c) => ({
      stamps: Array(c.tokens).fill(0),
      takes: only(c.to, c.consume),
      gives: only(c.from, c.produce),
    })),
    ...pools.map((p) => (
      {
        stamps: Array(p.capacity - p.occupied).fill(-Infinity),
        takes: listed(p.claim),
        gives: listed(p.release),
        pool: true,
      }
    )),
  ];
}

/** Every way to take `amount` of the stamps, as [the latest taken, the rest]. Equal stamps count as one way. */
function picks(stamps, amount) {
  if (amount === 0) return [[-Infinity, stamps]];
  if (stamps.length < amount) return [];
  const [first] = stamps;
  const equal = stamps.filter((stamp) => stamp === first).length;
  return [
    ...picks(stamps.slice(1), amount - 1).map(([latest, rest]) => [Math.max(latest, first), rest]),
    ...picks(stamps.slice(equal), amount).map(([latest, rest]) => [latest, [...stamps.slice(0, equal), ...rest]]),
  ];
}

function successors(places, state, actor, time) {
  let partial = [{ start: 0, rest: [] }];
  places.forEach(({ takes, pool }, p) => {
    const ways = picks(state[p], takes[actor]).slice(0, pool ? Infinity : 1);
    partial = partial.flatMap(({ start, rest }) =>
      ways.map(([at, left]) => ({ start: Math.max(start, at), rest: [...rest, left] }))
    );
  });
  return partial.map(({ start, rest }) =>
    rest.map((left, p) =>
      [...left, ...Array(places[p].gives[actor]).fill(start + time)].sort((a, b) => a < b ? -1 : +(a > b))
    )
  );
}

/** The best period that the paper's bound gives on any run of up to `depth` iterations; `null` if none completes. */
export function bestBound(model, repetitions, depth) {
  const places = placesOf(model);
  const iterate = (root) => {
    let layer = new Map([["", { state: root, left: repetitions }]]);
    for (let firings = repetitions.reduce((a, b) => a + b, 0); firings > 0; firings--) {
      const next = [...layer.values()].flatMap(({ state, left }) =>
        model.graph.actors.flatMap(({ time }, a) =>
          left[a] === 0
            ? []
            : successors(places, state, a, time[0]).map((after) => ({ state: after, left: left.with(a, left[a] - 1) }))
        )
      );
      layer = new Map(next.map((entry) => [`${entry.left}/${entry.state.join("/")}`, entry]));
    }
    return [...layer.values()].map(({ state }) => state);
  };
  let best = null;
  const extend = (history) => {
    for (const state of iterate(history.at(-1))) {
      history.forEach((earlier, i) => {
        const before = earlier.flat();
        const delays = state.flat().map((stamp, t) => stamp === -Infinity ? 0 : stamp - before[t]);
        best = Math.min(best ?? Infinity, Math.max(0, ...delays) / (history.length - i));
      });
      if (history.length < depth) extend([...history, state]);
    }
  };
  extend([places.map(({ stamps }) => stamps)]);
  return best;
}

/** Whether some order lets every actor fire `iterations` times its repetitions, with no actor over twice that. */
export function completes(model, repetitions, iterations) {
  const places = placesOf(model);
  const queue = new Map([["", repetitions.map(() => 0)]]);
  for (const counts of queue.values()) {
    if (counts.every((count, a) => count >= iterations * repetitions[a])) return true;
    const level = ({ stamps, takes, gives }) =>
      counts.reduce((n, count, a) => n + count * (gives[a] - takes[a]), stamps.length);
    counts.forEach((count, a) => {
      if (count >= 2 * iterations * repetitions[a] || places.some((place) => level(place) < place.takes[a])) return;
      queue.set(`${counts.with(a, count + 1)}`, counts.with(a, count + 1));
    });
  }
  return false;
}
