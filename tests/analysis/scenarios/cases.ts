import { graph, scenarios } from "../../../mod.ts";
import { Random } from "../../../lib/math/random.ts";
import { fc } from "../../random.ts";

export const texts = (matrix) => matrix.entries.map((row) => row.map((entry) => entry ?? ".").join(" "));

/** A seeded source of random numbers. */
export const randoms = fc.integer().map((seed) => new Random(seed));

/** Scenarios s0, s1 and so on, which differ in times and rewards on one live multirate ring of three actors. */
export function ring(random, count, options = () => ({ reward: random.pick([0, 1, 1, 2]) })) {
  const [rate, extra] = [random.int(1, 2), random.int(0, 1)];
  const [looped, counts] = [random.pick(["a", "b", "c"]), [1, rate, 1]];
  const parts = Array.from({ length: count }, (_, s) => {
    const times = counts.map(() => random.pick([0, 1, 2, 3, 5, 8]));
    const g = graph().actor("a", { time: times[0] }).actor("b", { time: times[1] }).actor("c", { time: times[2] })
      .channel("a", "b", { produce: rate }).channel("b", "c", { consume: rate, tokens: extra })
      .channel("c", "a", { tokens: 1 }).channel(looped, looped, { tokens: 1 });
    return { name: `s${s}`, g, times, counts, options: options() };
  });
  return { parts, model: parts.reduce((m, { name, g, options }) => m.scenario(name, g, options), scenarios()) };
}

/** Transitions among `count` states that hold a ring through all, and some more. */
export function transitionsAmong(random, count) {
  const states = [...Array(count).keys()];
  return states.flatMap((p) => states.filter((q) => q === (p + 1) % count || random.next() < 0.4).map((q) => [p, q]));
}

/** The text of a finite expression over s0, s1 and s2. */
export function expressionText(random, depth, stars = true) {
  if (depth === 0) return `s${random.int(0, 2)}`;
  const [a, b] = [0, 1].map(() => expressionText(random, random.int(0, depth - 1), stars));
  return random.pick([
    `${a} ${b}`,
    `(${a} + ${b})`,
    `(${a} + ())`,
    `(${a})^${random.int(0, 3)}`,
    stars ? `(${a})*` : a,
  ]);
}
