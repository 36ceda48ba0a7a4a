/** The answer of `parallelism()`. */
import type { ParallelismData } from "../../analysis/parallelism/parallelism.ts";
import * as check from "../../base/check.ts";
import { type Json, toPlainJson } from "../../io/plain_json.ts";
import type { Rational } from "../../math/rational.ts";
import { actorFinder } from "../../model/graph_queries.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Displayable } from "../display/displayable.ts";
import { Result } from "../display/result.ts";
import { searchEngine as engine } from "../engines.ts";
import type { ByName } from "../graph/builder.ts";
import type { Graph } from "../graph/graph.ts";

/** A parallelism graph whose actors have places. It draws itself coloured by place. */
export class ParallelismCut extends Displayable {
  /** The overlap of all pairs of actors with different places, in one periodic phase. */
  readonly weight: Rational;
  readonly #presentation: () => Presentation;

  /** `places` has the place of each actor that has one. */
  constructor(data: ParallelismData, places: readonly (string | undefined)[]) {
    super();
    this.weight = engine.cutOf(data, places);
    this.#presentation = () => engine.presentCut(data, places);
  }

  /** The drawing, in which pairs that share a place are dashed. */
  protected present(): Presentation {
    return this.#presentation();
  }
}

/** For how long each two actors run side by side. Its rows are the pairs that do, by falling overlap. */
export class Parallelism extends Result<ParallelismData> {
  /** The graph that was executed, with its capacities and concurrency limits. Its `simulate()` shows that execution. */
  readonly graph: Graph;
  readonly #actor: (name: string) => number;

  /** Wraps the answer. `graph` holds the executed model. */
  constructor(data: ParallelismData, graph: Graph) {
    super({ data, present: () => engine.presentParallelism(data), verify: () => engine.verifyParallelism(data) });
    this.graph = graph;
    this.#actor = actorFinder(data.executed, "parallelism()");
  }

  /** The length of the periodic phase, over which overlaps are counted. 0 on deadlock. */
  get duration(): Rational {
    return this.data.duration;
  }

  /** How many iterations that phase holds. 0 on deadlock. */
  get iterations(): number {
    return this.data.iterations;
  }

  /** The time in one periodic phase for which both actors run. For one actor twice, the time for which it runs. */
  overlap(actor: string, other: string): Rational {
    const [a, b] = [actor, other].map((name) => this.#actor(check.name(name, "overlap(): an actor")));
    return engine.overlapOf(this.data, a, b);
  }

  /** What an assignment keeps of the parallelism, as in `cut({ a: "p0", b: "p1" })` or `cut(mapping.places)`. */
  cut(places: ByName<string>): ParallelismCut {
    const byActor = new Array<string | undefined>(this.data.executed.actors.length).fill(undefined);
    check.byName(check.name)(places, "cut(): the places").forEach((place, actor) =>
      byActor[this.#actor(actor)] = place
    );
    return new ParallelismCut(this.data, byActor);
  }

  /** The pairs that overlap, in place of the full matrix. */
  override toJSON(): { readonly [key: string]: Json } {
    const { overlap: _overlap, unit: _unit, executed: _executed, ...rest } = this.data;
    return toPlainJson({ finding: this.finding, ...rest, pairs: this.rows() }) as { readonly [key: string]: Json };
  }
}
