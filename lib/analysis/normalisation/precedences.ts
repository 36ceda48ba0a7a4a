/** The pairs of firings that one channel orders. */
import { confirm, LimitError } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import { bigGcd, type Count, sum, toCount } from "../../math/integer.ts";
import type { Actor, GraphModel } from "../../model/graph.ts";
import { TokenLine } from "../expansion/token_line.ts";
import { arcsOf, lack } from "../liveness/verify_arcs.ts";

/** A firing of the consumer, and the firing of the producer whose end it must await. Both count from 0. */
export interface Precedence {
  /** The producer's firing. */
  readonly producer: Count;
  /** The consumer's firing. */
  readonly consumer: Count;
}

/** The precedences of a channel that follow from no others. */
export interface PrecedenceData extends Outcome {
  readonly channel: string;
  /** How many of the consumer's firings were looked at. */
  readonly firings: Count;
  readonly pairs: readonly Precedence[];
}

const MOST_PAIRS = 1e6;

/** Enough firings of the consumer to use up the initial tokens, and then go once through the pattern that repeats. */
function onePattern({ actors, channels }: GraphModel, line: TokenLine, c: number): bigint {
  const { from, to, produce, consume } = channels[c];
  const opening = (actor: Actor) => BigInt(actor.initialTime?.length ?? 0);
  const [made, taken] = [BigInt(sum(produce)), BigInt(sum(consume))];
  if (made === 0n) return opening(actors[to]) + BigInt(consume.length);
  const early = line.enabledBy(opening(actors[from]))!;
  return (early > opening(actors[to]) ? early : opening(actors[to])) +
    made / bigGcd(made, taken) * BigInt(consume.length);
}

/** The precedences on the first `firings` firings of the channel's consumer. It takes time linear in their number. */
export function precedences(model: GraphModel, c: number, firings: number | undefined, where: string): PrecedenceData {
  const channel = model.channels[c];
  const line = new TokenLine(channel);
  const end = firings === undefined ? onePattern(model, line, c) : BigInt(firings);
  const reachable = line.enabledBy(BigInt(channel.initialProduce?.length ?? 0));
  const dry = sum(channel.produce) === 0 && reachable !== undefined;
  const last = dry && reachable < end ? reachable : end;
  const pairs: Precedence[] = [];
  for (let next = line.enabledBy(0n); next !== undefined && next < last;) {
    const producer = line.awaitedBy(next);
    if (pairs.push({ producer: toCount(producer - 1n), consumer: toCount(next) }) > MOST_PAIRS) {
      throw new LimitError(
        `${where}: channel ${show(channel.name)} has over ${MOST_PAIRS} precedences. Give fewer firings.`,
      );
    }
    next = line.enabledBy(producer);
  }
  const warnings = last < end ? [`The channel never holds enough for firing ${last} of its consumer.`] : [];
  const semantics = "firings start in order; every phase counts as a firing";
  return {
    guarantee: "exact",
    complete: true,
    semantics,
    channel: channel.name,
    firings: toCount(last),
    pairs,
    warnings,
  };
}

/** Throws unless each producer's firing is the one that enables its consumer's, and all other firings need no more. */
export function verifyPrecedences(model: GraphModel, c: number, { pairs, firings }: PrecedenceData): void {
  const [arc] = arcsOf({ ...model, channels: [model.channels[c]] });
  let [ended, started] = [0n, 0n];
  const confirmFree = (until: bigint) => {
    // A later cycle needs no fewer tokens, so the initial phases and the last cycle stand for all firings between.
    const lastCycle = until - BigInt(arc.thresholds.length);
    for (let n = started; n < until; n = n >= arc.target.initial && n + 1n < lastCycle ? lastCycle : n + 1n) {
      confirm(lack(arc, ended, n) <= 0n, `firing ${n} lacks a precedence.`);
    }
  };
  for (const { producer, consumer } of pairs) {
    confirmFree(BigInt(consumer));
    [ended, started] = [BigInt(producer) + 1n, BigInt(consumer)];
    confirm(ended > 0n && lack(arc, ended - 1n, started) > 0n, `firing ${consumer} does not await firing ${producer}.`);
  }
  confirmFree(BigInt(firings));
}
