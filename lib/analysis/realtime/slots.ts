/** Groups of applications in time slots of the whole platform (Fakih 2016, equation 5.6). */
import { confirm } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";

/** The answer. A time is `null` where an application has no bound. */
export interface SlotsData extends Outcome {
  /** The bounds of the applications in each slot, when that group runs alone. */
  readonly isolated: Readonly<Record<string, readonly (Rational | null)[]>>;
  readonly slots: Readonly<Record<string, Rational | null>>;
  readonly switchTime: Rational;
  readonly bound: Rational | null;
  readonly deadline: Rational | null;
  readonly meetsDeadline: boolean | null;
  readonly longestSwitchTime: Rational | null;
}

/** Each slot is as long as the slowest application in it, and the wheel is all slots and one switch for each. */
export function composeSlots(
  groups: ReadonlyMap<string, readonly (Rational | null)[]>,
  switchTime: Rational,
  deadline: Rational | null,
  complete: boolean,
): SlotsData {
  const slots = [...groups].map(([name, bounds]) =>
    [name, bounds.reduce((most, bound) => most && bound && Rational.max(most, bound), Rational.ZERO)] as const
  );
  const work = slots.reduce<Rational | null>((total, [, slot]) => total && slot && total.add(slot), Rational.ZERO);
  const bound = work && work.add(switchTime.mul(slots.length));
  return {
    guarantee: "bound",
    complete,
    semantics: "each group has the whole platform in its slot, and completes one iteration of each application there",
    isolated: Object.fromEntries(groups),
    slots: Object.fromEntries(slots),
    switchTime,
    bound,
    deadline,
    meetsDeadline: deadline && bound && (bound.le(deadline) || (complete ? false : null)),
    longestSwitchTime: deadline && work?.le(deadline) ? deadline.sub(work).div(slots.length) : null,
  };
}

/** Throws unless every application fits its slot, and the slots and switches fill the wheel. */
export function verifySlots({ isolated, slots, switchTime, bound }: SlotsData): void {
  let rest = bound;
  for (const [name, slot] of Object.entries(slots)) {
    confirm(!slot || isolated[name].every((time) => time?.le(slot)), `slot ${show(name)} is too short.`);
    confirm(!bound || slot !== null, `slot ${show(name)} has no length.`);
    rest = rest && rest.sub(slot!).sub(switchTime);
  }
  confirm(!rest || rest.eq(0), "the slots and switches do not add up to the bound.");
}
