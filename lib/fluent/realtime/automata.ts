/** The answer of `timingAutomata()`. */
import type { System } from "../../analysis/realtime/system.ts";
import { plural } from "../../base/text.ts";
import type { AutomataSizes } from "../../io/uppaal/shared_bus.ts";
import { realtimeEngine as engine } from "../engines.ts";
import { UppaalModel } from "../search/uppaal.ts";

/** Tiles, buses, triggers and observers as UPPAAL's timed automata. It saves as `.xml` and `.q`, and has a row per query. */
export class TimingAutomata extends UppaalModel {
  /** How large the templates of Fakih (2016) would be for this system, before and after that thesis's reductions. */
  readonly sizes: AutomataSizes;

  /** Exports a system. */
  constructor(system: System, attempts: boolean) {
    const automata = engine.sharedBusAutomata(system, attempts);
    const { processes, queries, warnings } = automata;
    super(automata, {
      finding: `${plural(processes.length, "timed automaton", "timed automata")} for UPPAAL, with ${
        plural(queries.length, "query", "queries")
      }.`,
      notes: warnings.map((warning) => `Warning: ${warning}`),
      rows: () => queries.map(({ formula, comment }) => ({ query: formula, meaning: comment })),
    });
    this.sizes = engine.automataSizes(system);
  }
}
