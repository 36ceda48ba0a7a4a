/** The configurations that a PiSDF graph can reach, and the verdict on one of them (Desnos 2014, section 7.4). */
import { ModelError } from "../../base/errors.ts";
import { listOf } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import type { Parameter } from "../../model/hierarchy.ts";
import type { Instance } from "../../transform/hierarchy/instance.ts";
import { outline } from "../../transform/hierarchy/outline.ts";
import { type Level, solveLevel } from "../hierarchy/level.ts";
import { livenessGraph } from "../hierarchy/live.ts";
import { isLive } from "../liveness/liveness.ts";

/** `"invalid"`: a rate is fractional or a rule is broken. `"unknown"`: a limit came first, or a value is missing. */
export type ConfigurationVerdict = "schedulable" | "inconsistent" | "deadlock" | "invalid" | "unknown";

/** One completely configured graph. Its subgraphs count as atomic actors. */
export interface Judged {
  readonly instance: Instance;
  readonly status: ConfigurationVerdict;
  /** Why it is not schedulable. */
  readonly reason: string | null;
  /** Absent if it is invalid. */
  readonly level?: Level<Instance>;
}

/** The parameters whose values are open: those set at run time, and at the top also those with a domain. */
export function openParameters(instance: Instance): Parameter[] {
  return instance.definition.parameters.filter(({ name, setBy, domain }) =>
    !instance.isFixed(name) && (setBy !== undefined || (domain !== undefined && instance.path === ""))
  );
}

/** Every way to give the open parameters a value of their domain. A domain may use the parameters before it. */
export function* configurationsOf(instance: Instance): Generator<Instance> {
  const next = openParameters(instance).find(({ domain }) => domain);
  if (!next) return yield instance;
  for (const value of instance.domainOf(next)) {
    yield* configurationsOf(instance.configured(new Map([[next.name, value]])));
  }
}

/** Evaluates, balances and checks the liveness of one graph. */
export function judge(instance: Instance, budget: Budget): Judged {
  let level: Level<Instance>;
  try {
    level = solveLevel(instance, outline(instance));
  } catch (error) {
    if (error instanceof ModelError) return { instance, status: "invalid", reason: error.message };
    throw error;
  }
  if (level.conflict) {
    const { channels, gain } = level.conflict;
    const reason = `The rates of ${listOf(channels)} multiply to ${gain} instead of 1.`;
    return { instance, level, status: "inconsistent", reason };
  }
  const live = isLive(livenessGraph(level), budget);
  if (live === null) return { instance, level, status: "unknown", reason: "The search reached its limit." };
  return { instance, level, status: live ? "schedulable" : "deadlock", reason: live ? null : "A cycle lacks tokens." };
}
