/** Normalisation: multipliers that give each actor one total rate on all its channels. */
import { confirm } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import { bucket, buckets, weakComponents } from "../../math/digraph.ts";
import { bigGcd, type Count, sum, toCount } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isSwitchedOff, keyedByName, topology } from "../../model/graph_queries.ts";
import { equalise, stepOf, volumeOf } from "../../transform/normalise.ts";
import { requireIteration } from "../consistency/balance.ts";

/** The least normalisation of a consistent graph. */
export interface NormalisationData extends Outcome {
  readonly multipliers: Readonly<Record<string, Count>>;
  readonly rates: Readonly<Record<string, Count>>;
  readonly steps: Readonly<Record<string, number>>;
}

/** The positions of the channels of each connected part, without those that are switched off. */
function connectedChannels(model: GraphModel): number[][] {
  const active = model.channels.flatMap((channel, c) => isSwitchedOff(channel) ? [] : [c]);
  const network = topology({ ...model, channels: active.map((c) => model.channels[c]) });
  const { count, component } = weakComponents(network);
  const groups = buckets(count, Array.from(network.from, (a) => component[a]));
  return Array.from({ length: count }, (_, part) => Array.from(bucket(groups, part), (i) => active[i]));
}

/** Normalises each connected part on its own. A switched-off channel keeps multiplier 1, and a lone actor has rate 1. */
export function normalisation(model: GraphModel, where: string): NormalisationData {
  const { actors, channels } = model;
  const { cycles } = requireIteration(model, where);
  const [multipliers, rates] = [channels.map(() => 1n), actors.map(() => 1n)];
  for (const part of connectedChannels(model)) {
    const equal = equalise(part.map((c) => volumeOf(channels[c], cycles[channels[c].from])));
    part.forEach((c, i) => {
      multipliers[c] = equal.multipliers[i];
      for (const a of [channels[c].from, channels[c].to]) rates[a] = equal.volume / cycles[a];
    });
  }
  return {
    guarantee: "exact",
    complete: true,
    semantics: "totals over the cyclic phases",
    multipliers: keyedByName(channels, (_, c) => toCount(multipliers[c])),
    rates: keyedByName(actors, (_, a) => toCount(rates[a])),
    steps: keyedByName(channels, stepOf),
  };
}

/** Throws unless the multipliers give each actor its rate, and no smaller ones would. */
export function verifyNormalisation(model: GraphModel, { multipliers, rates }: NormalisationData): void {
  for (const part of connectedChannels(model)) {
    let divisor = 0n;
    for (const { name, from, to, produce, consume } of part.map((c) => model.channels[c])) {
      const multiplier = BigInt(multipliers[name]);
      const fits = (actor: number, own: readonly number[]) =>
        multiplier * BigInt(sum(own)) === BigInt(rates[model.actors[actor].name]);
      confirm(
        multiplier > 0n && fits(from, produce) && fits(to, consume),
        () => `channel ${show(name)} is not normalised.`,
      );
      divisor = bigGcd(multiplier, divisor);
    }
    confirm(divisor <= 1n, "smaller multipliers exist.");
  }
}
