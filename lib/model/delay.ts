/** Delays that may vary between a best and a worst case. */
import * as check from "../base/check.ts";
import { type Numeric, Rational } from "../math/rational.ts";
import { duration, type Time } from "./time.ts";

/** A fixed time, or `[best, worst]` for any time between the two. */
export type Interval = Numeric | readonly [best: Numeric, worst: Numeric];

/** An {@link Interval} as models store it. The ends of a pair differ. */
export type Delay = Time | readonly [best: Time, worst: Time];

/** The best and the worst case. An absent delay is 0. */
export function endsOf(delay: Delay = 0): readonly [best: Time, worst: Time] {
  return typeof delay === "number" || "den" in delay ? [delay, delay] : delay;
}

/** Accepts a duration, or a pair of them that does not fall. */
export const aDelay: check.Check<Delay> = (value, where) => {
  if (!Array.isArray(value)) return duration(value, where);
  if (value.length !== 2) check.reject(value, where, "a time or an interval [best, worst]");
  const [best, worst] = check.list(duration)(value, where);
  const order = Rational.from(best).compare(worst);
  if (order > 0) check.reject(value, where, "an interval [best, worst]", "It is inverted: swap its ends.");
  return order === 0 ? best : [best, worst];
};

/** Accepts a delay that is never 0. */
export function positiveDelay(remedy: string): check.Check<Delay> {
  return (value, where) => {
    const delay = aDelay(value, where);
    return endsOf(delay)[0] === 0 ? check.reject(value, where, "more than 0", remedy) : delay;
  };
}
