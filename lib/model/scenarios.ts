/** Scenario-aware dataflow: graphs that take turns, and hand named tokens on (Geilen and Stuijk 2010). */
import type { Fraction } from "../math/rational.ts";
import type { GraphModel } from "./graph.ts";

/** A fixed set of firings of one graph. */
export interface Scenario {
  /** Unique among the scenarios. */
  readonly name: string;
  /** Its actors and channels. Every execution starts each actor at its first phase. */
  readonly graph: GraphModel;
  /** The firings of the actors that do not make those of one iteration. */
  readonly repetitions?: ReadonlyMap<string, number>;
  /** The names of each channel's first tokens at the start. A channel without an entry names all after itself. */
  readonly tokens?: ReadonlyMap<string, readonly string[]>;
  /** The same at the end. A channel without an entry follows `tokens`. */
  readonly finalTokens?: ReadonlyMap<string, readonly string[]>;
  /** The progress that one execution counts as. Absent if it is the firings of `output`, or else 1. */
  readonly reward?: Fraction;
  /** The actor whose firings are the outputs. */
  readonly output?: string;
}

/** A state of the state machine. Entering it executes its scenario. */
export interface ScenarioState {
  /** Unique among the states. */
  readonly name: string;
  /** The name of its scenario. */
  readonly scenario: string;
}

/** A regular expression over the names of scenarios. A sequence without parts is the empty word. */
export type Pattern =
  | { readonly kind: "scenario"; readonly name: string }
  | { readonly kind: "sequence" | "choice"; readonly parts: readonly Pattern[] }
  | { readonly kind: "power"; readonly body: Pattern; readonly count: number }
  | { readonly kind: "star" | "omega"; readonly body: Pattern };

/** Scenarios, and the orders in which they may occur. With neither transitions nor an expression, any order may. */
export interface ScenarioModel {
  /** The title of its figures and files. */
  readonly name: string;
  /** In the order in which they were added. */
  readonly scenarios: readonly Scenario[];
  /** The states. If there are none, each scenario is a state of its own name. */
  readonly states: readonly ScenarioState[];
  /** The names of a state and of one that may follow it. */
  readonly transitions: readonly (readonly [from: string, to: string])[];
  /** The first state. Absent if any may be. */
  readonly initial?: string;
  /** The allowed sequences, in place of a state machine. */
  readonly expression?: Pattern;
}
