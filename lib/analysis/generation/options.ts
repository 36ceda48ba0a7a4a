/** What users may ask of a random graph. */
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { budgetChecks, type BudgetOptions } from "../../math/budget.ts";
import { concurrencyLimit } from "../../model/graph_options.ts";
import { MARKING_METHODS } from "../marking/marking.ts";

/** One whole number, or the least and the most of those to draw from uniformly. */
export type Range = number | readonly [least: number, most: number];

/** The options of `generate()`. The limits apply to the search for a marking. */
export interface GenerateOptions extends BudgetOptions {
  /** The number of actors. Default 10. */
  readonly actors?: number;
  /** Default `"sdf"`. `"csdf"` adds phases, and `"pcg"` also initial phases and thresholds. */
  readonly model?: "sdf" | "csdf" | "pcg";
  /** The same options and seed give the same graph. Default 1. */
  readonly seed?: number;
  /** The graph's name. Default: made from the model, the size and the seed. */
  readonly name?: string;
  /** Outputs per actor, and likewise inputs. The most is kept, and the least where possible. Default `[1, 3]`. */
  readonly degree?: Range;
  /** Leaves out all cycles. Default false. */
  readonly acyclic?: boolean;
  /** Puts all actors on one cycle. By default the graph is only connected. */
  readonly stronglyConnected?: boolean;
  /** Allows channels from an actor to itself. Default false. */
  readonly selfLoops?: boolean;
  /** Allows several channels from one actor to another. Default false. */
  readonly parallelChannels?: boolean;
  /** The mean number of cycles of phases per actor and iteration. Default 5. */
  readonly meanRepetitions?: number;
  /** The sum of those numbers, in place of their mean. */
  readonly repetitionSum?: number;
  /** Tokens per cycle of phases at each end of a channel. By default they are as small as the repetitions allow. */
  readonly rates?: Range;
  /** Gives each actor the same total rate on all its channels. Default false. */
  readonly normalised?: boolean;
  /** The execution time of a phase. Default `[1, 19]`. */
  readonly time?: Range;
  /** Bytes per token. Default: none stated. */
  readonly tokenSize?: Range;
  /** How many firings of an actor may overlap; `Infinity` for any number. Default 1. */
  readonly concurrency?: number;
  /** Cyclic phases per actor, for CSDF and PCG. Default `[1, 5]`. */
  readonly phases?: Range;
  /** Initial phases per actor, for PCG. Default `[0, 2]`. */
  readonly initialPhases?: Range;
  /** The execution time of an initial phase. Default: as `time`. */
  readonly initialTime?: Range;
  /** The tokens that an initial phase produces or consumes. Default: up to twice a cyclic phase's mean. */
  readonly initialRates?: Range;
  /** By how much a threshold exceeds its phase's consumption, for PCG. Default `[0, 3]`. */
  readonly thresholdExcess?: Range;
  /** The method of `liveMarking()` that places the tokens. Default `"potentials"`. With `"none"` cycles deadlock. */
  readonly marking?: typeof MARKING_METHODS[number] | "none";
}

/** A checked range. */
export type Bounds = readonly [least: number, most: number];

function range(least: number, most = 1e9): check.Check<Bounds> {
  const whole = check.whole(least, most);
  return (value, where) => {
    if (!Array.isArray(value)) return [whole(value, where), whole(value, where)];
    const [low, high] = check.list(whole)(value, where);
    return value.length === 2 && low <= high ? [low, high] : check.reject(value, where, "a number or [least, most]");
  };
}

const checks = {
  actors: check.whole(1, 1e6),
  model: check.oneOf(["sdf", "csdf", "pcg"]),
  seed: check.whole(-Number.MAX_SAFE_INTEGER),
  name: check.name,
  degree: range(0, 1000),
  acyclic: check.flag,
  stronglyConnected: check.flag,
  selfLoops: check.flag,
  parallelChannels: check.flag,
  meanRepetitions: check.between(1, 1e9),
  repetitionSum: check.positive,
  rates: range(1),
  normalised: check.flag,
  time: range(0, Number.MAX_SAFE_INTEGER),
  tokenSize: range(1),
  concurrency: concurrencyLimit,
  phases: range(1, 1e5),
  initialPhases: range(0, 1e5),
  initialTime: range(0, Number.MAX_SAFE_INTEGER),
  initialRates: range(0),
  thresholdExcess: range(0),
  marking: check.oneOf([...MARKING_METHODS, "none"]),
  ...budgetChecks,
};

const aliases = {
  tasks: "actors",
  type: "model",
  kind: "model",
  reentrant: "selfLoops",
  multiArcs: "parallelChannels",
  solver: "marking",
  channels: "degree",
} as const;

type Given = check.Checked<typeof checks>;

function rejectContradictions(given: Given): void {
  const fail = (problem: string): never => {
    throw new UsageError(`generate(): ${problem}`);
  };
  const { model = "sdf", actors = 10 } = given;
  const exclusive = [["acyclic", "stronglyConnected"], ["acyclic", "selfLoops"], ["meanRepetitions", "repetitionSum"], [
    "normalised",
    "rates",
  ]] as const;
  for (const [one, other] of exclusive) {
    if (given[one] && given[other]) fail(`${one} and ${other} exclude each other. Drop one.`);
  }
  if (model === "sdf" && given.phases) fail('an SDF actor has one phase. Add model: "csdf", or drop phases.');
  for (const key of ["initialPhases", "initialTime", "initialRates", "thresholdExcess"] as const) {
    if (model !== "pcg" && given[key]) fail(`only a PCG has ${key}. Add model: "pcg", or drop it.`);
  }
  if (given.degree?.[1] === 0 && actors > 1) fail("degree 0 cannot connect the actors. Allow a degree of 1 or more.");
  if (given.repetitionSum! < actors) fail(`every actor fires, so repetitionSum must be at least ${actors}.`);
}

const DEFAULTS = {
  actors: 10,
  model: "sdf",
  seed: 1,
  degree: [1, 3],
  time: [1, 19],
  concurrency: 1,
  phases: [1, 5],
  initialPhases: [0, 2],
  thresholdExcess: [0, 3],
  marking: "potentials",
} as const;

/** Checked options, with the defaults filled in. */
export type Recipe = Given & Required<Pick<Given, keyof typeof DEFAULTS>>;

/** Checks the options of `generate()`. */
export function toRecipe(options: unknown): Recipe {
  const given = check.options(options, "generate()", checks, aliases);
  rejectContradictions(given);
  return { ...DEFAULTS, ...given };
}
