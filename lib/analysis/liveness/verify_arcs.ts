/** The verifier's own view of a graph: plain arcs, with token counts by definition. */
import type { GraphModel } from "../../model/graph.ts";

/** The rates of one end of an arc. */
export class End {
  /** The tokens moved per cycle of phases. */
  readonly total: bigint;
  /** The number of initial phases. */
  readonly initial: number;
  /** The rate of every phase, the initial ones first. */
  readonly rates: readonly bigint[];
  readonly #before = [0n];

  /** The end at `actor`. */
  constructor(readonly actor: number, initial: readonly number[] = [], cyclic: readonly number[]) {
    this.initial = initial.length;
    this.rates = [...initial, ...cyclic].map(BigInt);
    this.rates.forEach((rate, k) => this.#before.push(this.#before[k] + rate));
    this.total = this.#before[this.rates.length] - this.#before[this.initial];
  }

  /** The phase of the firing that follows `fired` others. */
  phase(fired: bigint): number {
    if (fired < this.rates.length) return Number(fired);
    return this.initial + Number((fired - BigInt(this.initial)) % BigInt(this.rates.length - this.initial));
  }

  /** The tokens that the first `fired` firings move. */
  moved(fired: bigint): bigint {
    if (fired < this.rates.length) return this.#before[Number(fired)];
    const cycles = (fired - BigInt(this.initial)) / BigInt(this.rates.length - this.initial);
    return this.#before[this.phase(fired)] + cycles * this.total;
  }
}

/** A channel's tokens, or its free space. */
export interface Arc {
  readonly channel: string;
  readonly needs: "tokens" | "space";
  readonly source: End;
  readonly target: End;
  readonly thresholds: readonly bigint[];
  readonly tokens: bigint;
}

/** All arcs. A concurrency limit gives none: it never blocks an execution without time. */
export function arcsOf({ channels }: GraphModel): Arc[] {
  return channels.flatMap((channel): Arc[] => {
    const source = new End(channel.from, channel.initialProduce, channel.produce);
    const target = new End(channel.to, channel.initialConsume, channel.consume);
    const thresholds = [
      ...channel.initialThreshold ?? channel.initialConsume ?? [],
      ...channel.threshold ?? channel.consume,
    ].map(BigInt);
    const data: Arc = {
      channel: channel.name,
      needs: "tokens",
      source,
      target,
      thresholds,
      tokens: BigInt(channel.tokens),
    };
    if (channel.capacity === undefined) return [data];
    const tokens = BigInt(channel.capacity - channel.tokens);
    return [data, { ...data, needs: "space", source: target, target: source, thresholds: source.rates, tokens }];
  });
}

/** What the arc lacks for the next firing of its target, after the given firings of its ends; 0 or less if nothing. */
export function lack({ source, target, thresholds, tokens }: Arc, produced: bigint, consumed: bigint): bigint {
  return thresholds[target.phase(consumed)] - (tokens + source.moved(produced) - target.moved(consumed));
}

/** Returns a function from a channel's name and direction to its arc. */
export function arcFinder(arcs: readonly Arc[]): (link: Pick<Arc, "channel" | "needs">) => Arc | undefined {
  const index = new Map(arcs.map((arc) => [`${arc.needs} ${arc.channel}`, arc]));
  return ({ channel, needs }) => index.get(`${needs} ${channel}`);
}
