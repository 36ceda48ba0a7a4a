/** Graphs that are large in actors or in firings. */
import { graph } from "../../../mod.ts";

function line(length, { concurrency, channel = (_) => ({}), closed = false }) {
  const names = Array.from({ length }, (_, a) => `a${a}`);
  const g = graph("long", { concurrency })
    .addActors(names.map((name, a) => ({ name, time: 1 + a % 7 })))
    .addChannels(names.slice(1).map((to, c) => ({ from: names[c], to, ...channel(c) })));
  return closed ? g.channel(names.at(-1), names[0], { tokens: 3 }) : g;
}

/** Chains of `length` actors, whose times run from 1 to 7 and start again. */
export const CHAINS = {
  "unbounded": (length) => line(length, {}),
  "serial": (length) => line(length, { concurrency: 1 }),
  "bounded": (length) => line(length, { concurrency: 1, channel: () => ({ capacity: 2 }) }),
  "multirate": (length) => line(length, { concurrency: 1, channel: (c) => c % 2 ? { consume: 2 } : { produce: 2 } }),
  "ring": (length) => line(length, { concurrency: 1, closed: true }),
};

/** Three actors with about `2000 * rate` firings per iteration. `rate` is a prime other than 7. */
export const manyFirings = (rate) =>
  graph("huge", { concurrency: 1 }).actor("a", { time: 3 }).actor("b", { time: 2 }).actor("c")
    .channel("a", "b", { produce: rate, consume: 7 })
    .channel("b", "c", { produce: 1000, consume: 999 })
    .channel("b", "a", { produce: 7, consume: rate, tokens: 2 * rate + 126 });
