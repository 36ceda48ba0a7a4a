/** Periods and latencies of a live, settled hierarchy, level by level and without flattening (Deroui 2019). */
import type { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { Execution } from "./choices.ts";
import { type Events, eventsOf, measure, nestTickScale, type Path, type Summary } from "./events.ts";
import { streamsOf } from "./links.ts";
import { levelsBelow, type Nest, perLevel } from "./resolve.ts";
import { atomicSummary, criticalPath, pathSummary, slowestCycle } from "./summaries.ts";

/** What the execution modes mean, in a few words. */
export const EXECUTION_SEMANTICS: Readonly<Record<Execution, string>> = {
  relaxed: "self-timed on unlimited processors; relaxed: actors of a subgraph fire as soon as their tokens are there",
  hierarchical: "self-timed on unlimited processors; hierarchical: each firing of a subgraph is atomic",
};

/** A time with the path or cycle that takes it. */
export interface Timed {
  readonly time: Rational;
  readonly path?: Path;
}

/** The analyses of one hierarchy, which share its streams and summaries. */
export class Timing {
  /** Ticks per time unit. */
  readonly scale: bigint;
  readonly #top: Nest;
  readonly #streams: (level: Nest) => ReturnType<typeof streamsOf>;
  readonly #atomicPath = perLevel((level): Path => criticalPath(this.events(level, this.#atomic)));
  readonly #atomic = perLevel((level): Summary => atomicSummary(this.#atomicPath(level)));

  /** `where` names the call in errors. */
  constructor(top: Nest, where: string) {
    this.#top = top;
    this.scale = nestTickScale(top);
    this.#streams = perLevel((level) => streamsOf(level, where));
  }

  /** The events of one level, with the given summaries of its subgraphs. */
  events(level: Nest, summaryOf: (child: Nest) => Summary): Events {
    return eventsOf(level, this.#streams(level), this.scale, summaryOf);
  }

  /** How long one firing of a level takes in hierarchical execution (H-SE). */
  duration(level: Nest): Timed {
    return this.#timed(this.#atomicPath(level));
  }

  /** The latency in relaxed execution (H-CPM). */
  relaxedLatency(): Timed {
    const summary: (level: Nest) => Summary = perLevel((level) => pathSummary(this.events(level, summary)));
    return this.#timed(criticalPath(this.events(this.#top, summary)));
  }

  /** The period in hierarchical execution (Schedule-Replace). */
  hierarchicalPeriod(): Timed {
    const found = slowestCycle(this.events(this.#top, this.#atomic));
    return { time: found?.period.div(this.scale) ?? Rational.ZERO, path: found?.cycle };
  }

  /**
   * The period in relaxed execution, or a lower bound if the budget ends.
   *
   * Each summary edge is a real path, so each cycle that is found is a real one and bounds the period from below. A
   * pass that finds no slower cycle has used the longest paths at that very period, which proves that none exists.
   */
  relaxedPeriod(budget: Budget): Timed & { readonly complete: boolean } {
    const levels = levelsBelow(this.#top);
    const summaries = new Map<Nest, { summary: Summary; period: Rational }>();
    let [period, path] = [Rational.ZERO, undefined as Path | undefined];
    const answer = (complete: boolean) => ({ time: period.div(this.scale), path, complete });
    while (summaries.get(levels[0])?.period !== period) {
      for (const level of levels) {
        if (budget.spent()) return answer(false);
        const events = this.events(level, (child) => summaries.get(child)!.summary);
        const slower = slowestCycle(events, period);
        if (slower) [period, path] = [slower.period, slower.cycle];
        if (levels.length === 1) return answer(true);
        if (level !== this.#top) summaries.set(level, { summary: pathSummary(events, period), period });
      }
    }
    return answer(true);
  }

  #timed(path: Path): Timed {
    return { time: Rational.of(measure(path).weight, this.scale), path };
  }
}
