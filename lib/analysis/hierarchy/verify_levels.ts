/** Checks the answers about a hierarchy's levels by substitution, without solving anything. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { weakComponents } from "../../math/digraph.ts";
import { bigGcd, bigSum, sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import { topology } from "../../model/graph_queries.ts";
import { verifyConflict } from "../consistency/verify.ts";
import type { LivenessData } from "../liveness/liveness.ts";
import { verifyLiveness } from "../liveness/verify.ts";
import type { HierarchyConsistencyData, LevelInfo } from "./consistency.ts";
import type { CostData } from "./cost.ts";
import { type HierarchyLivenessData, livenessGraph } from "./live.ts";
import type { Nest, Resolved } from "./resolve.ts";
import type { WorkloadData } from "./workload.ts";

function verifyVector({ graph, nodes, instance }: Nest, { repetitions }: LevelInfo): void {
  const repeats = (a: number) => nodes[a].type === "actor" && !nodes[a].configures;
  const cycles = graph.actors.map(({ name, time }, a) => {
    const count = nodes[a].type === "actor" ? BigInt(repetitions?.[name] ?? 0) : 1n;
    confirm(count > 0n && count % BigInt(time.length) === 0n, () => `${show(name)} does not complete its phases.`);
    return count / BigInt(time.length);
  });
  const { count, component } = weakComponents(
    topology({ ...graph, channels: graph.channels.filter(({ from, to }) => repeats(from) && repeats(to)) }),
  );
  // A part could shrink by any common divisor of its counts and of how often each of its interfaces is passed.
  const divisors = new Array<bigint>(count).fill(0n);
  cycles.forEach((n, a) => divisors[component[a]] = bigGcd(divisors[component[a]], n));
  const scale = [...divisors];
  const tight = new Set<number>();
  for (const { name, from, to, produce, consume } of graph.channels) {
    const moved = cycles[from] * BigInt(sum(produce));
    confirm(moved === cycles[to] * BigInt(sum(consume)), () => `channel ${show(name)} does not balance.`);
    for (const [end, other] of [[from, to], [to, from]].filter(([end]) => nodes[end].type !== "actor")) {
      const [rate, part] = [BigInt(nodes[end].rate), component[other]];
      const served = instance.totals === "cover" ? moved >= rate : moved % rate === 0n;
      confirm(served, () => `channel ${show(name)} does not serve its interface.`);
      divisors[part] = bigGcd(divisors[part], moved / rate);
      if (moved / scale[part] * (scale[part] - 1n) < rate) tight.add(part);
    }
  }
  const least = (part: number) =>
    instance.totals === "cover" ? scale[part] === 1n || tight.has(part) : divisors[part] === 1n;
  confirm(scale.every((_, part) => least(part)), () => `${show(graph.name)} has a smaller repetition vector.`);
}

/** How often each level runs per iteration of the top graph, counted from the top down. */
function runsPerLevel({ top, levels }: Resolved): Map<Nest, bigint> {
  const runs = new Map([[top, 1n]]);
  for (const level of levels.toReversed()) {
    level.nodes.forEach(({ child }, a) =>
      child && runs.set(child, (runs.get(child) ?? 0n) + runs.get(level)! * level.firings[a])
    );
  }
  return runs;
}

/** Each firing count of one iteration of the top graph, for the nodes that are not subgraphs. */
function leaves(resolved: Resolved): { level: Nest; a: number; firings: bigint }[] {
  return [...runsPerLevel(resolved)].flatMap(([level, runs]) =>
    level.nodes.flatMap(({ child }, a) => child ? [] : [{ level, a, firings: runs * level.firings[a] }])
  );
}

/** Throws unless each vector is the least that balances its level and serves its interfaces, or the conflict is real. */
export function verifyLevels(resolved: Resolved, data: HierarchyConsistencyData): void {
  const { levels } = resolved;
  confirm(data.consistent === (data.conflict === null), "the verdict contradicts itself.");
  if (data.conflict) {
    const level = levels.find(({ instance }) => instance.path === data.path);
    confirm(level !== undefined, "the conflict lies in no graph.");
    return verifyConflict(level.graph, data.conflict);
  }
  confirm(data.levels.length === levels.length, "a level is missing.");
  levels.forEach((level, i) => verifyVector(level, data.levels[i]));
  const actors = leaves(resolved).filter(({ level, a }) => level.nodes[a].type === "actor");
  confirm(bigSum(actors.map(({ firings }) => firings)) === BigInt(data.repetitionSum ?? -1), "the sum is wrong.");
}

/** Throws unless each level's own answer holds, and the verdict is the worst of them. */
export function verifyLevelVerdicts(
  { levels }: Resolved,
  data: HierarchyLivenessData,
  answers: readonly (LivenessData | null)[],
): void {
  const verdicts = levels.map((level, i) => {
    if (level.conflict) verifyConflict(level.graph, level.conflict);
    else verifyLiveness(livenessGraph(level), answers[i]!);
    return answers[i]?.status ?? "inconsistent";
  });
  const worst = (["inconsistent", "deadlock", "unknown"] as const).find((bad) => verdicts.includes(bad)) ?? "live";
  confirm(data.status === worst, `the levels give the verdict "${worst}".`);
  confirm(data.live === (worst === "unknown" ? null : worst === "live"), "the verdict contradicts itself.");
}

/** Throws unless the total is the sum over all firings, and every listed graph's shares add up to its own. */
export function verifyWorkload(resolved: Resolved, { total, shares }: WorkloadData): void {
  const work = leaves(resolved).map(({ level, a, firings }) => {
    const { time } = level.graph.actors[a];
    return Rational.sum(time).mul(firings).div(time.length);
  });
  confirm(Rational.sum(work).eq(total), `the firings take ${Rational.sum(work)} in all.`);
  const wholes = new Map([["", total], ...shares.map(({ path, work }) => [path, work] as const)]);
  for (const [parent, parts] of Map.groupBy(shares, (share) => share.parent)) {
    confirm(
      Rational.sum(parts.map((part) => part.work)).eq(wholes.get(parent)!),
      `the shares of ${show(parent)} do not add up.`,
    );
  }
  confirm(shares.every(({ share, work }) => share.mul(total).eq(work)), "a share is not its part of the total.");
}

/** Throws unless the sizes at full depth are those of the levels. */
export function verifyCost(resolved: Resolved, { depths }: CostData): void {
  const { flat, hierarchical } = depths.at(-1)!;
  confirm(BigInt(flat) === bigSum(leaves(resolved).map(({ firings }) => firings)), "the flat size is wrong.");
  confirm(
    BigInt(hierarchical) === bigSum(resolved.levels.flatMap(({ firings }) => firings)),
    "the levels' size is wrong.",
  );
}
