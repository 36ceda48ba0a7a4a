/** Exact delays, and their conversion to whole ticks once all are known. */
import { LimitError } from "../../base/errors.ts";
import { Rational } from "../../math/rational.ts";
import { type Delay, endsOf } from "../../model/delay.ts";
import { tickScale, toTicks } from "../../model/time.ts";
import type { Span } from "./system.ts";

/** Leaves room to add up delays within the whole numbers that doubles hold. */
const MOST_TICKS = 2n ** 44n;

/** The sum of delays. An absent one is 0. */
export function total(...delays: readonly (Delay | undefined)[]): Delay {
  const at = (end: 0 | 1) => Rational.sum(delays.map((delay) => endsOf(delay)[end]));
  return [at(0), at(1)];
}

/** The longest of delays, at each end. */
export function slowest(delays: readonly (Delay | undefined)[]): Delay {
  const at = (end: 0 | 1) =>
    delays.reduce<Rational>((most, delay) => Rational.max(most, endsOf(delay)[end]), Rational.ZERO);
  return [at(0), at(1)];
}

/** A multiple of a delay. */
export function times(count: number | Rational, delay: Delay | undefined): Delay {
  const [best, worst] = endsOf(delay);
  return [Rational.from(best).mul(count), Rational.from(worst).mul(count)];
}

/** Hands out spans, which hold their values once {@link Ticker.settle} has been called. */
export class Ticker {
  /** The accesses of a large design share a few delays, and so their spans. */
  readonly #entries = new Map<Delay | undefined, { span: { lo: number; hi: number }; what: () => string }>();

  /** The span of `delay`. `what` names it in an error. */
  span(delay: Delay | undefined, what: () => string): Span {
    if (!this.#entries.has(delay)) this.#entries.set(delay, { span: { lo: 0, hi: 0 }, what });
    return this.#entries.get(delay)!.span;
  }

  /** Chooses the coarsest tick that makes every delay whole. */
  settle(where: string): { scale: bigint; fixed: boolean } {
    const scale = tickScale(this.#entries.keys().flatMap((delay) => endsOf(delay)));
    for (const [delay, { span, what }] of this.#entries) {
      const [lo, hi] = endsOf(delay).map((end) => toTicks(end, scale));
      if (hi > MOST_TICKS) {
        throw new LimitError(
          `${where}: ${what()} takes ${hi} steps of ${Rational.of(1n, scale)}, and the limit is 2^44. ` +
            "Use a coarser unit, or round the times outwards.",
        );
      }
      [span.lo, span.hi] = [Number(lo), Number(hi)];
    }
    return { scale, fixed: this.#entries.values().every(({ span }) => span.lo === span.hi) };
  }
}
