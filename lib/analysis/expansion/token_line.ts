/** The tokens of a channel numbered from the very start, initial phases included, with counts of any size. */
import { ceilDiv, sum } from "../../math/integer.ts";
import type { Channel } from "../../model/graph.ts";

/** A count by step. `values` has an opening and then one cycle of `phases`, each ascending; a cycle adds `gain`. */
class Staircase {
  constructor(readonly values: readonly bigint[], readonly phases: number, readonly gain: bigint) {}

  at(step: bigint): bigint {
    const beyond = step - BigInt(this.values.length - 1);
    if (beyond <= 0n) return this.values[Number(step)];
    const cycles = ceilDiv(beyond, BigInt(this.phases));
    return this.values[Number(step - cycles * BigInt(this.phases))] + cycles * this.gain;
  }

  /** The first step at which the count is above `level`; `undefined` if it never is. */
  firstAbove(level: bigint): bigint | undefined {
    const { values, phases, gain } = this;
    const opening = values.length - phases;
    const early = opening > 0 && values[opening - 1] > level;
    let [low, high] = early ? [0, opening - 1] : [opening, values.length - 1];
    if (level >= values[high] && gain === 0n) return undefined;
    const cycles = level < values[high] ? 0n : (level - values[high]) / gain + 1n;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (values[middle] + cycles * gain > level) high = middle;
      else low = middle + 1;
    }
    return BigInt(low) + cycles * BigInt(phases);
  }
}

/** Which firings of a channel's two actors allow which. Firings count from 0, and initial phases come first. */
export class TokenLine {
  readonly #arrived: Staircase;
  readonly #needed: Staircase;

  /** `tokens` replaces the channel's own initial tokens. */
  constructor(channel: Channel, tokens: number = channel.tokens) {
    const { produce, consume, threshold = consume, initialProduce = [], initialConsume = [] } = channel;
    const arrived = [BigInt(tokens)];
    for (const rate of initialProduce.concat(produce)) arrived.push(arrived[arrived.length - 1] + BigInt(rate));
    const produced = arrived[arrived.length - 1] - arrived[initialProduce.length];
    this.#arrived = new Staircase(arrived, produce.length, produced);

    const rates = initialConsume.concat(consume);
    const thresholds = (channel.initialThreshold ?? initialConsume).concat(threshold);
    let [taken, most] = [0n, 0n];
    const needed = rates.map((rate, n) => {
      if (n === initialConsume.length || taken + BigInt(thresholds[n]) > most) most = taken + BigInt(thresholds[n]);
      taken += BigInt(rate);
      return most;
    });
    this.#needed = new Staircase(needed, consume.length, BigInt(sum(consume)));
  }

  /** How many firings the consumer can start once `firings` of the producer have ended; `undefined` if any number. */
  enabledBy(firings: bigint): bigint | undefined {
    return this.#needed.firstAbove(this.#arrived.at(firings));
  }

  /** How many firings of the producer must end before the consumer starts `firing`. Some number must suffice. */
  awaitedBy(firing: bigint): bigint {
    return this.#arrived.firstAbove(this.#needed.at(firing) - 1n)!;
  }
}
