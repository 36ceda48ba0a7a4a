/** Whether a PiSDF graph is schedulable in every configuration that it can reach (Desnos 2014, section 7.4.1). */
import { confirm } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import { Budget } from "../../math/budget.ts";
import { bigSum, type Count, toCount } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import { type HierarchyModel, pathTo } from "../../model/hierarchy.ts";
import { Instance } from "../../transform/hierarchy/instance.ts";
import { verifyConflict } from "../consistency/verify.ts";
import { livenessGraph } from "../hierarchy/live.ts";
import { perConfiguration, strayTimings } from "../hierarchy/resolve.ts";
import { liveness } from "../liveness/liveness.ts";
import { verifyLiveness } from "../liveness/verify.ts";
import { configurationsOf, type ConfigurationVerdict, judge, type Judged, openParameters } from "./configurations.ts";

/** One graph with one set of parameter values. */
export interface Configuration {
  /** The path of the graph's first use with these values; empty for the top graph. */
  readonly path: string;
  /** The values of its configuration inputs and of the parameters that vary. */
  readonly parameters: Readonly<Record<string, Rational>>;
  /** Whether this graph can complete an iteration, with its subgraphs as atomic actors. */
  readonly status: ConfigurationVerdict;
  /** Why not; `null` if it can. */
  readonly reason: string | null;
  /** The firings of that iteration; `null` unless it is schedulable. */
  readonly firings: Count | null;
}

/** The answer to the schedulability question. */
export interface SchedulabilityData extends Outcome {
  readonly schedulable: boolean | null;
  readonly configurations: readonly Configuration[];
}

/** What is known of one judged graph. */
export function describeConfiguration({ instance, status, reason, level }: Judged): Configuration {
  const values = instance.definition.parameters.flatMap(({ name }) => {
    const value = instance.supplied.get(name);
    return value === undefined ? [] : [[name, Rational.from(value)] as const];
  });
  const counts = status === "schedulable" && level?.firings.filter((_, a) => level.nodes[a].type === "actor");
  const firings = counts ? toCount(bigSum(counts)) : null;
  return { path: instance.path, parameters: Object.fromEntries(values), status, reason, firings };
}

/**
 * Goes through the domains level by level. A subgraph is checked once per set of values that it receives, so the work
 * is a sum over the levels, while the configurations of the whole are a product.
 */
export function schedulability(
  model: HierarchyModel,
  budget: Budget,
): { data: SchedulabilityData; instances: Instance[] } {
  const configurations: Configuration[] = [];
  const instances: Instance[] = [];
  const unbounded = new Set<string>();
  let complete = true;
  budget.status = () => `${configurations.length} configurations`;
  const visit: (open: Instance) => void = perConfiguration((open) => {
    const endless = openParameters(open).filter(({ domain }) => !domain);
    for (const { name } of endless) unbounded.add(pathTo(open.path, name));
    if (endless.some(({ value }) => value === undefined)) return;
    for (const instance of configurationsOf(open)) {
      if (budget.spent()) return void (complete = false);
      const judged = judge(instance, budget);
      configurations.push(describeConfiguration(judged));
      instances.push(instance);
      if (judged.status === "unknown") complete = false;
      for (const { child } of judged.level?.nodes ?? []) if (child) visit(child);
    }
  });
  visit(new Instance(model));
  const fails = configurations.some(({ status }) => status !== "schedulable" && status !== "unknown");
  const schedulable = fails ? false : complete && unbounded.size === 0 ? true : null;
  const warnings = [...unbounded].map((name) =>
    `${name} is set at run time and has no domain, so its values cannot be listed. Give it one, or use execute().`
  );
  const data: SchedulabilityData = {
    guarantee: schedulable === null ? "bound" : "exact",
    complete,
    semantics: "untimed; each level in every configuration of its parameters' domains",
    warnings: [...strayTimings(model), ...warnings],
    schedulable,
    configurations,
  };
  return { data, instances };
}

/** Throws unless the evidence for `verdict` holds, by the verifiers of flat graphs. */
export function verifyVerdict(instance: Instance, status: ConfigurationVerdict): void {
  if (status === "unknown") return;
  const { level } = judge(instance, Budget.unlimited());
  const place = `${show(instance.path || instance.definition.name)} with ${
    show([...instance.supplied.values()].map(String))
  }`;
  confirm((status === "invalid") === (level === undefined), `${place} is not ${status}.`);
  if (!level) return;
  confirm((status === "inconsistent") === (level.conflict !== null), `${place} is not ${status}.`);
  if (level.conflict) return verifyConflict(level.graph, level.conflict);
  const graph = livenessGraph(level);
  const answer = liveness(graph, Budget.unlimited());
  verifyLiveness(graph, answer);
  confirm(answer.live === (status === "schedulable"), `${place} is not ${status}.`);
}

/** Throws unless each configuration has its verdict, and these give the overall one. */
export function verifySchedulability(instances: readonly Instance[], data: SchedulabilityData): void {
  const { configurations, schedulable, complete } = data;
  confirm(configurations.length === instances.length, "a configuration is missing.");
  configurations.forEach(({ status }, i) => verifyVerdict(instances[i], status));
  const fails = configurations.some(({ status }) => status !== "schedulable" && status !== "unknown");
  confirm(fails === (schedulable === false) && (complete || !schedulable), "the verdict is not that of its parts.");
}
