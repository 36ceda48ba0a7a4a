/** The balance equations (Lee and Messerschmitt 1987; for cyclo-static rates, Bilsen et al. 1996). */
import { ModelError } from "../../base/errors.ts";
import { listOf, show } from "../../base/text.ts";
import { buckets } from "../../math/digraph.ts";
import { bigGcd, bigLcm, sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";

/** One iteration: the least positive solution of the balance equations, for each connected part on its own. */
export interface Iteration {
  /** Whole cycles of phases per actor. */
  readonly cycles: readonly bigint[];
  /** Firings per actor, where every phase counts as one. */
  readonly firings: readonly bigint[];
}

/** A channel of an undirected cycle, and whether the cycle follows its direction. */
export interface Traversal {
  readonly channel: number;
  readonly forward: boolean;
}

/** An iteration, or a cycle of channels whose rates allow none. */
export type Balance = { readonly iteration: Iteration } | { readonly conflict: readonly Traversal[] };

/** The cycle that `channel` closes in a spanning tree, given as each actor's channel to its parent. */
function closeCycle(model: GraphModel, via: Int32Array, channel: number): Traversal[] {
  const climb = (actor: number): Traversal[] => {
    const steps: Traversal[] = [];
    while (via[actor] >= 0) {
      const { from, to } = model.channels[via[actor]];
      steps.push({ channel: via[actor], forward: from === actor });
      actor = from === actor ? to : from;
    }
    return steps;
  };
  const [up, down] = [climb(model.channels[channel].to), climb(model.channels[channel].from)];
  while (up.length > 0 && up.at(-1)?.channel === down.at(-1)?.channel) {
    up.pop();
    down.pop();
  }
  const back = down.reverse().map((step) => ({ channel: step.channel, forward: !step.forward }));
  return [...back, { channel, forward: true }, ...up];
}

/** Solves the balance equations along a breadth-first spanning tree, with O(actors + channels) exact operations. */
export function balance(model: GraphModel): Balance {
  const { actors, channels } = model;
  // End 2c is the producer's end of channel c, and end 2c + 1 the consumer's.
  const actorAt = new Int32Array(2 * channels.length);
  const rateAt = new Float64Array(2 * channels.length);
  channels.forEach((channel, c) => {
    actorAt[2 * c] = channel.from;
    actorAt[2 * c + 1] = channel.to;
    rateAt[2 * c] = sum(channel.produce);
    rateAt[2 * c + 1] = sum(channel.consume);
  });
  const { start, items } = buckets(actors.length, actorAt);
  const num = new Array<bigint>(actors.length).fill(0n);
  const den = new Array<bigint>(actors.length).fill(1n);
  const via = new Int32Array(actors.length).fill(-1);
  const seen = new Uint8Array(channels.length);

  for (let root = 0; root < actors.length; root++) {
    if (num[root] !== 0n) continue;
    num[root] = 1n;
    const part = [root];
    let scale = 1n;
    for (const actor of part) {
      for (let k = start[actor]; k < start[actor + 1]; k++) {
        const end = items[k];
        if (seen[end >> 1] || rateAt[end] === 0) continue;
        seen[end >> 1] = 1;
        const other = actorAt[end ^ 1];
        let [n, d] = [num[actor], den[actor]];
        if (rateAt[end] !== rateAt[end ^ 1]) [n, d] = scaled(n, d, BigInt(rateAt[end]), BigInt(rateAt[end ^ 1]));
        if (num[other] === 0n) {
          [num[other], den[other], via[other]] = [n, d, end >> 1];
          if (scale % d !== 0n) scale = bigLcm(scale, d);
          part.push(other);
        } else if (num[other] !== n || den[other] !== d) return { conflict: closeCycle(model, via, end >> 1) };
      }
    }
    if (scale !== 1n) { for (const actor of part) num[actor] *= scale / den[actor]; }
  }
  return { iteration: { cycles: num, firings: num.map((count, a) => count * BigInt(actors[a].time.length)) } };
}

/** `n/d` times `p/c` in lowest terms. Each gcd has one small operand, so long chains of huge counts stay cheap. */
function scaled(n: bigint, d: bigint, p: bigint, c: bigint): [bigint, bigint] {
  const common = bigGcd(p, c);
  [p, c] = [p / common, c / common];
  const [up, down] = [bigGcd(n, c), bigGcd(d, p)];
  return [n / up * (p / down), d / down * (c / up)];
}

/** The factor by which going round `cycle` multiplies a firing count. Consistency needs 1. */
export function cycleGain(model: GraphModel, cycle: readonly Traversal[]): Rational {
  return cycle.reduce((gain, { channel, forward }) => {
    const { produce, consume } = model.channels[channel];
    return gain.mul(forward ? Rational.of(sum(produce), sum(consume)) : Rational.of(sum(consume), sum(produce)));
  }, Rational.ONE);
}

/** The iteration, for an analysis `where` that has no meaning without one. */
export function requireIteration(model: GraphModel, where: string): Iteration {
  const solved = balance(model);
  if ("iteration" in solved) return solved.iteration;
  const names = listOf(solved.conflict.map(({ channel }) => show(model.channels[channel].name)));
  throw new ModelError(
    `${where}: graph ${show(model.name)} is inconsistent, so it has no iteration. The rates of ${names} multiply to ` +
      `${
        cycleGain(model, solved.conflict)
      } round their cycle instead of 1. Correct one of them; consistency() draws it.`,
  );
}
