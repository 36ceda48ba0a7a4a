/** Liveness by definition, for small graphs. */
import { graph } from "../../mod.ts";
import { fc, graphs } from "../random.ts";

const at = (initial = [], cyclic, n) => n < initial.length ? initial[n] : cyclic[(n - initial.length) % cyclic.length];

/** Fires one phase at a time, in turns, and asks whether every actor gets through several iterations. */
export function runsForEver(g) {
  const { actors, channels } = g.model;
  const { repetitions } = g.consistency();
  const goal = actors.map((actor) => (actor.initialTime?.length ?? 0) + 3 * repetitions[actor.name]);
  const limit = 40 * Math.max(1, ...goal);
  const fired = actors.map(() => 0);
  const tokens = channels.map((channel) => channel.tokens);
  const enabled = (a) =>
    channels.every((c, i) => {
      const threshold = at(c.initialThreshold ?? c.initialConsume, c.threshold ?? c.consume, fired[a]);
      const fits = tokens[i] + at(c.initialProduce, c.produce, fired[a]) <= (c.capacity ?? Infinity);
      return (c.to !== a || tokens[i] >= threshold) && (c.from !== a || fits);
    });
  for (let moved = true; moved;) {
    if (fired.every((count, a) => count >= goal[a])) return true;
    moved = false;
    actors.forEach((_, a) => {
      if (fired[a] >= limit || !enabled(a)) return;
      channels.forEach((c, i) => {
        if (c.to === a) tokens[i] -= at(c.initialConsume, c.consume, fired[a]);
        if (c.from === a) tokens[i] += at(c.initialProduce, c.produce, fired[a]);
      });
      fired[a]++;
      moved = true;
    });
  }
  return false;
}

/** Random graphs of which some have capacities, thresholds, initial phases and switched-off channels. */
export function phasedGraphs({ capacities = true, ...options } = {}) {
  const dice = fc.array(fc.nat(9999), { minLength: 61, maxLength: 61 });
  return fc.tuple(graphs({ maxPhases: 3, ...options }), dice).map(([g, rolls]) => {
    let next = 0;
    const roll = (sides) => (rolls[next++ % rolls.length] + next) % sides;
    const phased = roll(2) === 0;
    const initial = g.model.actors.map(() => phased ? roll(3) : 0);
    const rates = (count) => count === 0 ? undefined : Array.from({ length: count }, () => roll(5));
    return g.model.channels.reduce((result, channel) => {
      const off = roll(12) === 0 ? { produce: 0, consume: 0 } : {};
      return result.withChannel(channel.name, {
        ...off,
        initialProduce: rates(initial[channel.from]),
        initialConsume: rates(initial[channel.to]),
        threshold: phased && roll(3) === 0 ? channel.consume.map((rate) => rate + roll(3)) : undefined,
        capacity: capacities && roll(4) === 0 ? channel.tokens + roll(12) : undefined,
      });
    }, g);
  });
}

/** Actors a and b, joined by the channel ab. */
export const pair = (options = {}) => graph("pair").actor("a").actor("b").channel("a", "b", { name: "ab", ...options });

/** Actors t1, t2, ... in a ring, where channel a1 leaves t1. */
export const ring = (links) =>
  graph("ring").addActors(links.map((_, i) => `t${i + 1}`))
    .addChannels(
      links.map((link, i) => ({ name: `a${i + 1}`, from: `t${i + 1}`, to: `t${(i + 1) % links.length + 1}`, ...link })),
    );
