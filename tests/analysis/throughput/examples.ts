/** Graphs that the tests of timed analyses share. */
import { graph } from "../../../mod.ts";

/** The SDF ring of Lesparre (2017), chapter 2, as deduced from the numbers in its text. */
export const ring = graph("ring", { concurrency: 1 })
  .addActors([{ name: "t1", time: 2 }, { name: "t2", time: 3 }, { name: "t3", time: 1 }])
  .channel("t1", "t2", { produce: 3, consume: 2, tokens: 4 })
  .channel("t2", "t3", { produce: 4, consume: 3, tokens: 3 })
  .channel("t3", "t1", { produce: 1, consume: 2 });

/** The CSDF ring of chapter 3, likewise, with one of the markings that give its printed period. */
export const phasedRing = graph("phased ring", { concurrency: 1 })
  .addActors([{ name: "t1", time: 2 }, { name: "t2", time: [2, 1] }, { name: "t3", time: ["1/3", "1/3", "1/3"] }])
  .channel("t1", "t2", { produce: 3, consume: [1, 1], tokens: 4 })
  .channel("t2", "t3", { produce: [3, 1], consume: [1, 1, 1], tokens: 2 })
  .channel("t3", "t1", { produce: [0, 1, 0], consume: 2 });

export const deadlocked = ring.withTokens({ "t1->t2": 1, "t2->t3": 3 });

export const inconsistent = ring.withChannel("t3->t1", { consume: 3 });

/** A chain of serial actors with times 1 to 7 in turn. */
export function chain(length, channel = {}) {
  return graph("chain", { concurrency: 1 })
    .addActors(Array.from({ length }, (_, i) => ({ name: `a${i}`, time: 1 + i % 7 })))
    .addChannels(Array.from({ length: length - 1 }, (_, i) => ({ from: `a${i}`, to: `a${i + 1}`, ...channel })));
}

/** The graph with every time multiplied by `factor` and then raised by up to `noise` times its actor's position. */
export function withScaledTimes(g, factor, noise = 0n) {
  return g.model.actors.reduce((result, { name, time, initialTime }, a) => {
    const scale = (times) => times?.map((value) => factor.mul(value).add(noise * BigInt(a)));
    return result.withActor(name, { time: scale(time), initialTime: scale(initialTime) });
  }, g);
}

/** The graph with each token split into so many that rates come near 2^53, and with some to spare. It runs the same. */
export function withTinyTokens(g) {
  return g.model.channels.reduce((result, { name, tokens, produce, consume }) => {
    const most = Math.max(tokens + 1, ...[produce, consume].map((rates) => rates.reduce((a, b) => a + b)));
    const factor = Math.floor(Number.MAX_SAFE_INTEGER / most);
    const [made, taken] = [produce, consume].map((rates) => rates.map((rate) => rate * factor));
    return result.withChannel(name, { produce: made, consume: taken, tokens: (tokens + 1) * factor - 1 });
  }, g);
}

/** A ring of two groups of actors that fire `left` and `right` times per iteration, with few tokens. */
export function twoGroups(left, right) {
  const rates = [right, right, left, left];
  return graph("two groups", { concurrency: 1 })
    .addActors(rates.map((_, i) => ({ name: `a${i}`, time: 1 + i % 3 })))
    .addChannels(rates.map((produce, i) => {
      const next = (i + 1) % rates.length;
      return { from: `a${i}`, to: `a${next}`, produce, consume: rates[next], tokens: i === 3 ? left + right : 0 };
    }));
}
