/** What one channel needs on its own, whatever the rest of the graph does. */
import { gcd, largest, sum } from "../../math/integer.ts";
import type { Channel } from "../../model/graph.ts";

/** Free space comes and goes in multiples of this, so only every so many capacities differ in behaviour. */
export function capacityStep({ produce, consume, initialProduce = [], initialConsume = [] }: Channel): number {
  let step = 0;
  for (const rates of [produce, consume, initialProduce, initialConsume]) step = rates.reduce(gcd, step);
  return step || 1;
}

/** A phase: the tokens that it asks for, and where it lies among the occupancies that the channel can have. */
interface Phase {
  readonly asks: number;
  readonly residue: number;
}

const modulo = (value: number, modulus: number): number => (value % modulus + modulus) % modulus;

function phases(rates: readonly number[], modulus: number, at: (before: number, phase: number) => Phase): Phase[] {
  let before = 0;
  return rates.map((rate, phase) => {
    const entry = at(before, phase);
    before = (before + rate) % modulus;
    return entry;
  }).sort((a, b) => a.residue - b.residue);
}

/**
 * The least capacity at which the two ends of `channel` never wait for each other. For SDF this is the known
 * p + c - gcd(p, c) + tokens mod gcd(p, c), or the tokens if they are more. Exact for CSDF and thresholds too, in
 * O(phases log phases); with initial phases it is a lower bound.
 *
 * Every pair of phases meets at all occupancies of one residue class, modulo the gcd of the rates per cycle. The worst
 * is the highest at which the consumer still waits, and the producer's tokens must fit on top of that.
 */
export function leastCapacity(channel: Channel): number {
  const { produce, consume, threshold = consume, tokens, initialProduce = [], initialConsume = [] } = channel;
  const modulus = gcd(sum(produce), sum(consume));
  if (modulus === 0) return tokens;
  const start = modulo(tokens + sum(initialProduce) - sum(initialConsume), modulus);
  const writers = phases(produce, modulus, (before, i) => ({ asks: produce[i], residue: (start + before) % modulus }));
  const readers = phases(consume, modulus, (before, j) => ({
    asks: threshold[j] - 1,
    residue: modulo(before + threshold[j] - 1, modulus),
  }));
  let reach = largest(writers.map(({ asks, residue }) => asks + residue - modulus));
  let [capacity, next] = [tokens, 0];
  for (const reader of readers) {
    for (; next < writers.length && writers[next].residue <= reader.residue; next++) {
      reach = Math.max(reach, writers[next].asks + writers[next].residue);
    }
    capacity = Math.max(capacity, reader.asks - reader.residue + reach);
  }
  const step = capacityStep(channel);
  return tokens + Math.ceil((capacity - tokens) / step) * step;
}
