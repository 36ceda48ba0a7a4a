/** The answers of `liveCapacities()` and `liveMarking()`. */
import type { RateConflict } from "../../analysis/consistency/consistency.ts";
import type { DependencyCycle, StarvedLink } from "../../analysis/liveness/liveness.ts";
import type { TokenData, TokenStatus } from "../../analysis/marking/marking.ts";
import type { Rational } from "../../math/rational.ts";
import { Result, type ResultParts } from "../display/result.ts";

/** The parts of a result, with a way to make the graph that it describes. */
export interface TokenParts<G> extends ResultParts<TokenData> {
  readonly graph: () => G;
}

/** Capacities with which a graph is live. Its values are `null` unless the status is `"feasible"`. */
export class LiveCapacities<G> extends Result<TokenData> {
  readonly #makeGraph: () => G;
  #graph: G | undefined;

  /** Wraps the answer of the analysis. */
  constructor(parts: TokenParts<G>) {
    super(parts);
    this.#makeGraph = parts.graph;
  }

  /** `"feasible"`, `"deadlock"`, `"inconsistent"`, `"unknown"`, or `"infeasible"` by any one-periodic schedule. */
  get status(): TokenStatus {
    return this.data.status;
  }

  /** The new capacities by channel, for `withCapacities`. A marking lists only those that it had to raise. */
  get capacities(): Readonly<Record<string, number>> | null {
    return this.data.capacities;
  }

  /** The graph with the new values. */
  get graph(): G | null {
    return this.status === "feasible" ? this.#graph ??= this.#makeGraph() : null;
  }

  /** The sum of the chosen values, in the requested unit. */
  get size(): number | null {
    return this.data.size;
  }

  /** The sum of what each channel needs on its own. The guarantee is `"exact"` if the size equals it. */
  get lowerBound(): number | null {
    return this.data.lowerBound;
  }

  /** The methods that gave the values, which may differ between the components of a graph. */
  get methods(): readonly ("lp" | "milp" | "potentials" | "greedy" | "feedback-arcs")[] {
    return this.data.methods;
  }

  /** With a period, the schedule that keeps it: the first start of each cyclic phase, by actor. */
  get starts(): Readonly<Record<string, readonly Rational[]>> | null {
    return this.data.starts;
  }

  /** If the period is unreachable, the least that a one-periodic schedule can have, if there is one. */
  get bestPeriod(): Rational | null {
    return this.data.bestPeriod;
  }

  /** On deadlock, a starved cycle that none of the chosen values can free. */
  get starvedCycle(): DependencyCycle<StarvedLink> | null {
    return this.data.starvedCycle;
  }

  /** The cycle whose rates conflict; `null` if the graph is consistent. */
  get conflict(): RateConflict | null {
    return this.data.conflict;
  }
}

/** Initial tokens with which a graph is live. Its values are `null` unless the status is `"feasible"`. */
export class LiveMarking<G> extends LiveCapacities<G> {
  /** The new initial tokens by channel, for `withTokens`. */
  get tokens(): Readonly<Record<string, number>> | null {
    return this.data.tokens;
  }
}
