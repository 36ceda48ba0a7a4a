/** The answers of `optimalSchedule()`, `fastestSchedule()`, `reach()` and `toUppaal()`. */
import type { Proof } from "../../analysis/optimal/bounds.ts";
import type { FastestData } from "../../analysis/optimal/fastest.ts";
import type { OptimalData } from "../../analysis/optimal/optimal.ts";
import type { ReachData, Witness } from "../../analysis/optimal/reach.ts";
import type { CyclicSchedule, ScheduledFiring } from "../../analysis/optimal/timetable.ts";
import * as check from "../../base/check.ts";
import type { SchedulingAutomata } from "../../io/uppaal/scheduling.ts";
import type { Rational } from "../../math/rational.ts";
import type { MappingModel } from "../../model/mapping.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Displayable, type Formats } from "../display/displayable.ts";
import { Result } from "../display/result.ts";
import { searchEngine as engine } from "../engines.ts";
import { throughputOf } from "../throughput/period.ts";

/** The schedule with the shortest period. Its rows are the firings of the first round. */
export class OptimalSchedule extends Result<OptimalData> {
  /** Wraps the answer for `model`. */
  constructor(model: MappingModel, data: OptimalData) {
    super({ data, present: () => engine.presentOptimal(model, data), verify: () => engine.verifyOptimal(model, data) });
  }

  /** The schedule's time per iteration; `null` on deadlock. It is the shortest if `guarantee` is `"exact"`. */
  get period(): Rational | null {
    return this.data.period;
  }

  /** Iterations per time unit: 0 on deadlock, and `null` if nothing takes time. */
  get throughput(): Rational | null {
    return throughputOf(this.period, this.period === null);
  }

  /** No schedule has a shorter period. `null` on deadlock. */
  get lowerBound(): Rational | null {
    return this.data.lowerBound;
  }

  /** What `lowerBound` rests on. `verify()` checks `"cycle"` and `"load"`, but does not repeat a `"search"`. */
  get proof(): Proof | null {
    return this.data.proof;
  }

  /** One round, and how it repeats. `null` on deadlock. */
  get schedule(): CyclicSchedule | null {
    return this.data.schedule;
  }

  /** The firings of the first round, each with its processor and times. */
  get firings(): readonly ScheduledFiring[] {
    return this.data.schedule ? engine.unrolled(this.data.schedule, 1) : [];
  }

  /** The same for the first `rounds`, by default one. */
  unroll(options?: { readonly rounds?: number }): ScheduledFiring[] {
    const { rounds = 1 } = check.options(options, "unroll()", { rounds: check.natural });
    const { schedule } = this.data;
    engine.requireFewFirings(rounds * (schedule?.firings.length ?? 0), `a list of ${rounds} rounds`, "unroll()");
    return schedule ? engine.unrolled(schedule, rounds) : [];
  }
}

/** The schedule that ends some iterations first. Its rows are its firings. */
export class FastestSchedule extends Result<FastestData> {
  /** How many iterations it runs. */
  get iterations(): number {
    return this.data.iterations;
  }

  /** When its last firing ends; `null` on deadlock. It is the earliest if `guarantee` is `"exact"`. */
  get makespan(): Rational | null {
    return this.data.makespan;
  }

  /** No schedule ends earlier. `null` on deadlock. */
  get lowerBound(): Rational | null {
    return this.data.lowerBound;
  }

  /** The firings by rising start, each with its processor and times. */
  get firings(): readonly ScheduledFiring[] {
    return this.data.firings;
  }
}

/** Whether some schedule reaches a state. */
export class Reachability extends Result<ReachData> {
  /** `null` if a limit came first. */
  get reachable(): boolean | null {
    return this.data.reachable;
  }

  /** Such a state that takes the fewest starts and ends, with the fastest schedule to it; `null` if none was found. */
  get witness(): Witness | null {
    return this.data.witness;
  }

  /** How many states were looked at. */
  get states(): number {
    return this.data.states;
  }
}

/** A network of timed automata for UPPAAL. `save()` writes it as `.xml`, and its queries as `.q`. */
export class UppaalModel extends Displayable {
  readonly #automata: SchedulingAutomata;
  readonly #presentation: Presentation;

  /** Wraps exported automata. */
  constructor(automata: SchedulingAutomata, presentation: Presentation) {
    super();
    this.#automata = automata;
    this.#presentation = presentation;
  }

  /** The text of the model file, which includes the queries. */
  get xml(): string {
    return engine.automataXml(this.#automata);
  }

  /** The formulas to check. */
  get queries(): string[] {
    return this.#automata.queries.map(({ formula }) => formula);
  }

  /** Where the automata differ from the mapping. */
  get warnings(): readonly string[] {
    return this.#automata.warnings;
  }

  /** The queries, above what each identifier stands for. */
  protected present(): Presentation {
    return this.#presentation;
  }

  /** Adds `.xml` and `.q`. */
  protected override formats(): Formats {
    return { xml: () => this.xml, q: () => engine.queriesText(this.#automata), ...super.formats() };
  }
}
