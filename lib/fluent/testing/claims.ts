/** Deciding a claim about a number from what an analysis has proven. */
import * as check from "../../base/check.ts";
import { SluiceError, UsageError } from "../../base/errors.ts";
import { nonNegativeRational, type Numeric, Rational } from "../../math/rational.ts";
import { sentencesOf } from "../../view/text.ts";
import { presentationOf } from "../display/displayable.ts";
import type { Result } from "../display/result.ts";

/** A design does not have a property that was asserted, or is not proven to have it. */
export class AssertionError extends SluiceError {
  /** The name of the class. */
  override name = "AssertionError";
  /** The analysis behind the failure, which can be drawn or saved. */
  readonly result!: Result | undefined;

  /** Follows `lines` with the explanation that `result` gives. */
  constructor(lines: readonly string[], result?: Result) {
    const explanation = result ? sentencesOf(presentationOf(result)) : [];
    super([lines[0], ...explanation, ...lines.slice(1)].join("\n  "));
    // Hidden from the test report, which would print it once more.
    Object.defineProperty(this, "result", { value: result, enumerable: false });
  }
}

/** What is claimed of a number. Give one or more. */
export interface Claim {
  /** It is no larger than this. */
  readonly atMost?: Numeric;
  /** It is no smaller than this. */
  readonly atLeast?: Numeric;
  /** It is exactly this. */
  readonly equals?: Numeric;
}

/** The checks of a {@link Claim}. */
export const claimChecks = { atMost: nonNegativeRational, atLeast: nonNegativeRational, equals: nonNegativeRational };

/** Words that users may bring for the keys of a {@link Claim}. */
export const claimAliases = { max: "atMost", below: "atMost", min: "atLeast", exactly: "equals" } as const;

/** A bare number claims equality. */
export function asClaim(given: unknown): unknown {
  return typeof given === "object" && !(given instanceof Rational) ? given : { equals: given };
}

/** Refuses a claim that says nothing. */
export function requireClaim({ atMost, atLeast, equals }: Claim, where: string): void {
  if ((atMost ?? atLeast ?? equals) !== undefined) return;
  throw new UsageError(`${where} has nothing to check. Give atMost, atLeast or equals, as in { atMost: 600 }.`);
}

/** The proven bounds on a number. A side that is absent or `null` is open. */
export interface Proof {
  readonly lower?: Numeric | null;
  readonly upper?: Numeric | null;
  readonly result: Result;
  /** Further sentences for a failure. */
  readonly advice?: () => string[];
}

/**
 * What a result proves of its `value`: an upper bound if a limit cut it short. So does a heuristic with a lower bound,
 * since it has found a design with that value. An estimate has no bound, and proves nothing.
 */
export function proofOf(value: Numeric | null | undefined, result: Result): Proof {
  if (result.guarantee === "exact" && result.complete) return { lower: value, upper: value, result };
  // A lower bound that is no time is about something else, such as the size of buffers or an energy.
  const bound = Reflect.get(result, "lowerBound");
  if (result.guarantee === "heuristic" && !(bound instanceof Rational)) return { result };
  return { lower: bound instanceof Rational ? bound : null, upper: value, result };
}

/** Throws unless the bounds prove the claim about `subject`, such as "the period". */
export function decide(subject: string, claim: Claim, { result, advice, ...bounds }: Proof): void {
  const [lower, upper] = [Rational.parse(bounds.lower), Rational.parse(bounds.upper)];
  const { atMost, atLeast, equals } = claim;
  const [ceilings, floors] = [[atMost ?? [], equals ?? []].flat(), [atLeast ?? [], equals ?? []].flat()];
  if (ceilings.every((most) => upper?.le(most)) && floors.every((least) => lower?.ge(least))) return;

  const wanted = [["", equals], ["at least ", atLeast], ["at most ", atMost]]
    .flatMap(([words, value]) => value === undefined ? [] : `${words}${value}`).join(" and ");
  let found = `that is not proven, as the analysis ${result.complete ? "is not exact" : "reached its limit"}`;
  if (lower && upper?.eq(lower)) found = `it is ${lower}`;
  else if (ceilings.some((most) => lower?.gt(most))) found = `it is at least ${lower}`;
  else if (floors.some((least) => upper?.lt(least))) found = `it is at most ${upper}`;
  else if (!lower && !upper && result.guarantee === "exact" && result.complete) found = "there is none";
  throw new AssertionError([`Expected ${subject} to be ${wanted}, but ${found}.`, ...advice?.() ?? []], result);
}

/** Accepts a result that has the getter `field`, or a model that has the method `question`, and gives the result. */
export function resultOf(
  subject: unknown,
  [question, field]: readonly [string, string],
  options: object,
  where: string,
): Result {
  const member = Object(subject)[question];
  if (typeof member === "function") return member.call(subject, options);
  if (typeof Object(subject).verify !== "function" || !(field in Object(subject))) {
    check.reject(subject, `${where}: the first argument`, `a model, or the result of its ${question}()`);
  }
  const [unused] = Object.keys(options);
  if (unused) throw new UsageError(`${where}: ${unused} cannot change a result. Give it to ${question}() instead.`);
  return subject as Result;
}
