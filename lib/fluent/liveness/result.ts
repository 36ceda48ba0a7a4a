/** The answer of `liveness()`. */
import type { RateConflict } from "../../analysis/consistency/consistency.ts";
import type { DependencyCycle, LivenessData, StarvedLink } from "../../analysis/liveness/liveness.ts";
import type { Remedy } from "../../analysis/liveness/remedy.ts";
import type { Outcome } from "../../base/outcome.ts";
import type { Rational } from "../../math/rational.ts";
import { Result } from "../display/result.ts";

type Verdict = Outcome & Pick<LivenessData, "status" | "conflict">;

/** What every answer about liveness has. */
export abstract class LivenessResult<Data extends Verdict> extends Result<Data> {
  /** `true` if live; `false` on deadlock or inconsistency; `null` if a sufficient test failed or a limit was reached. */
  get live(): boolean | null {
    return this.status === "unknown" ? null : this.status === "live";
  }

  /** The verdict in a word, which tells a deadlock from an inconsistency. */
  get status(): "live" | "deadlock" | "inconsistent" | "unknown" {
    return this.data.status;
  }

  /** The cycle whose rates conflict; `null` if there is none. */
  get conflict(): RateConflict | null {
    return this.data.conflict;
  }
}

/** An answer about liveness in which a deadlock is a cycle of channels. */
export abstract class CycleLiveness<Data extends Verdict & Pick<LivenessData, "starvedCycle" | "remedy">>
  extends LivenessResult<Data> {
  /** On deadlock, actors that wait for each other's tokens or buffer space; otherwise `null`. */
  get starvedCycle(): DependencyCycle<StarvedLink> | null {
    return this.data.starvedCycle;
  }

  /**
   * On deadlock, values that free the model by `withCapacities(remedy.capacities).withTokens(remedy.tokens)`. Those of
   * a hierarchy go by path, and cover every use of every subgraph that deadlocks.
   */
  get remedy(): Remedy | null {
    return this.data.remedy;
  }
}

/** Whether every actor can fire for ever, with the proof, or the cycle that starves and what would free it. */
export class Liveness extends CycleLiveness<LivenessData> {
  /** The method that gave the verdict; `null` if the graph is inconsistent. */
  get method(): "execution" | "sc1" | "sc2" | null {
    return this.data.method;
  }

  /** The estimated work of each method, by which the default chooses; `null` if the graph is inconsistent. */
  get work(): Readonly<Record<"execution" | "sc1" | "sc2", number>> | null {
    return this.data.work;
  }

  /** The largest cycle mean under SC1 or SC2, which pass if it is negative. `"auto"` may leave it `null`. */
  get cycleMean(): Rational | null {
    return this.data.cycleMean;
  }

  /** A cycle with that mean: the one nearest to failing the test, or furthest from passing it. */
  get criticalCycle(): DependencyCycle | null {
    return this.data.criticalCycle;
  }
}
