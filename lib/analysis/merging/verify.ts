/** Checks slack, merges and tasks on a fresh expansion, by plain relaxation and by the throughput verifier. */
import { confirm } from "../../base/errors.ts";
import { indexByName } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { homogeneous } from "../expansion/single_rate.ts";
import { earliestStarts } from "../latency/verify_starts.ts";
import { verifyLiveness } from "../liveness/verify.ts";
import { throughput } from "../throughput/throughput.ts";
import { verifyThroughput } from "../throughput/verify.ts";
import type { FiringGraphTiming, FiringOutcome } from "./firings.ts";
import type { Merged } from "./merge.ts";
import type { SlackData } from "./slack.ts";
import type { SweepData, SweepEvidence } from "./sweep.ts";
import type { TaskData } from "./tasks.ts";

/** The expansion, under the names that results use, and each firing's actor; nothing if an obstacle is proven. */
function expansionFor(original: GraphModel, { obstacle }: FiringOutcome) {
  if (obstacle) {
    confirm(obstacle.live === false, "the obstacle is none.");
    return void verifyLiveness(original, obstacle);
  }
  const { model, nodes } = homogeneous(original, {}, "verify()");
  const owners = nodes.map(({ actor }) => original.actors[actor].name);
  const actors = nodes.length > original.actors.length
    ? model.actors
    : model.actors.map((actor, v) => ({ ...actor, name: owners[v] }));
  return { model: { ...model, actors }, owners };
}

function startsOf(model: GraphModel, period: Rational | null): Rational[] {
  const starts = earliestStarts(model, period);
  confirm(starts !== null, "the graph deadlocks, or is too slow for its period.");
  return starts;
}

function lastEnd({ actors }: GraphModel, starts: readonly Rational[]): Rational {
  return starts.reduce((last, start, v) => Rational.max(last, start.add(actors[v].time[0])), Rational.ZERO);
}

function provenPeriod(model: GraphModel): Rational | null {
  const proof = throughput(model, { method: "k-iter" });
  verifyThroughput(model, proof);
  return proof.period ?? null;
}

function verifyPath(model: GraphModel, path: readonly string[], length: Rational): void {
  const longest = lastEnd(model, startsOf(model, null));
  confirm(longest.eq(length), `the critical path takes ${longest}, and not ${length}.`);
  const index = indexByName(model.actors);
  const direct = new Set(model.channels.flatMap(({ from, to, tokens }) => tokens === 0 ? `${from} ${to}` : []));
  const nodes = path.map((name) => index.get(name) ?? -1);
  confirm(nodes.every((v, i) => v >= 0 && (i === 0 || direct.has(`${nodes[i - 1]} ${v}`))), "the path is broken.");
  confirm(Rational.sum(nodes.map((v) => model.actors[v].time[0])).eq(length), "the path is not a critical one.");
}

function verifyTiming(model: GraphModel, timing: FiringGraphTiming | null): asserts timing {
  confirm(timing?.nodes === model.actors.length, "the graph has another number of nodes.");
  verifyPath(model, timing.path, timing.criticalPath);
  confirm(provenPeriod(model)?.eq(timing.period) ?? false, `the period is not ${timing.period}.`);
}

/** Throws unless every window is the widest. Latest finishes are earliest starts with time running backwards. */
export function verifySlack(original: GraphModel, data: SlackData): void {
  const { model } = expansionFor(original, data) ?? {};
  if (!model) return;
  const { firings, latency, criticalPath, path } = data;
  confirm(firings.length === model.actors.length && !!latency && !!criticalPath, "firings are missing.");
  verifyPath(model, path, criticalPath);
  const backwards = { ...model, channels: model.channels.map((c) => ({ ...c, from: c.to, to: c.from })) };
  const [heads, tails] = [startsOf(model, null), startsOf(backwards, null)];
  firings.forEach(({ name, time, earliestStart, latestFinish, slack }, v) => {
    const right = time.eq(model.actors[v].time[0]) && earliestStart.eq(heads[v]) &&
      latestFinish.add(tails[v]).eq(latency) && earliestStart.add(time).add(slack).eq(latestFinish);
    confirm(right, () => `the window of ${show(name)} is another.`);
  });
}

/** Throws unless each firing is in one cluster, no work is lost, and the reduced graph has exactly their channels. */
function verifyQuotient(model: GraphModel, reduced: GraphModel, { clusters }: Merged["data"]): number[][] {
  const [index, group] = [indexByName(model.actors), new Map<number | undefined, number>()];
  confirm(clusters.length === reduced.actors.length, "the clusters are not the nodes of the reduced graph.");
  const members = clusters.map(({ name, firings, time }, g) => {
    const nodes = firings.map((firing) => {
      const v = index.get(firing);
      confirm(v !== undefined && !group.has(v), () => `${show(firing)} is no firing, or is in two clusters.`);
      group.set(v, g);
      return v;
    });
    const work = Rational.sum(nodes.map((v) => model.actors[v].time[0]));
    confirm(work.eq(time) && work.eq(reduced.actors[g].time[0]), () => `cluster ${show(name)} takes ${work}.`);
    return nodes;
  });
  confirm(group.size === model.actors.length, "a firing is in no cluster.");
  const kept = model.channels.filter(({ from, to, tokens }) => tokens > 0 || group.get(from) !== group.get(to));
  const expected = new Set(kept.map(({ from, to, tokens }) => `${group.get(from)} ${group.get(to)} ${tokens}`));
  const present = new Set(reduced.channels.map(({ from, to, tokens }) => `${from} ${to} ${tokens}`));
  confirm(expected.symmetricDifference(present).size === 0, "the reduced graph has other channels.");
  return members;
}

/** Throws unless the reduced graph is a merge of the expansion with the timing and the status claimed. */
export function verifyMerge(original: GraphModel, { data, reduced }: Merged): void {
  const { model, owners } = expansionFor(original, data) ?? {};
  if (!model || !owners) return confirm(data.status === data.obstacle?.status, "the status is not the obstacle's.");
  const { status, before, after, clusters, lowerBound, constraints: { period, latency } } = data;
  const within = (timing: FiringGraphTiming) => !(period?.lt(timing.period) || latency?.lt(timing.criticalPath));
  verifyTiming(model, before);
  if (status === "infeasible") return confirm(!within(before), "the graph meets both constraints.");
  confirm(reduced !== undefined, "the reduced graph is missing.");
  const members = verifyQuotient(model, reduced, data);
  if (status === "unsafe") return confirm(provenPeriod(reduced) === null, "the merge does not deadlock.");
  verifyTiming(reduced, after);
  const valid = within(after) &&
    members.every((nodes, g) =>
      nodes.every((v) => owners[v] === clusters[g].actor) && !(nodes.length > 1 && period?.lt(clusters[g].time))
    );
  confirm(
    status === (valid ? "valid" : "invalid") && (valid || !data.method),
    `the merge is ${valid ? "" : "in"}valid.`,
  );
  confirm(!valid || lowerBound! <= after.nodes, "the lower bound is above the merge.");
}

/** Throws unless every point is that of a merge which holds. */
export function verifySweep({ points }: SweepData, evidence: readonly SweepEvidence[]): void {
  confirm(points.length === evidence.length, "a point has no merge.");
  points.forEach(({ period, latency, nodes, criticalPath }, i) => {
    verifyMerge(evidence[i].model, evidence[i]);
    const { constraints, before, after } = evidence[i].data;
    const same = constraints.period?.eq(period) && constraints.latency?.eq(latency) &&
      (after?.nodes ?? null) === nodes && (after ?? before)?.criticalPath.eq(criticalPath);
    confirm(same ?? false, `point ${i} is not that of its merge.`);
  });
}

/** Throws unless the deadlines keep every precedence and the latency constraint, or no tasks can. */
export function verifyTasks(original: GraphModel, data: TaskData): void {
  const { model } = expansionFor(original, data) ?? {};
  if (!model) return confirm(!data.feasible, "a graph that does not run has no tasks.");
  const { feasible, period, latency, bestPeriod, bestLatency, tasks } = data;
  confirm(!!bestPeriod && !!provenPeriod(model)?.eq(bestPeriod), `the best period is not ${bestPeriod}.`);
  const least = lastEnd(model, startsOf(model, Rational.max(period, bestPeriod)));
  confirm(!!latency && !!bestLatency?.eq(least), `the least latency is ${least}.`);
  confirm(feasible === (period.ge(bestPeriod) && latency.ge(least)), "feasibility is misjudged.");
  confirm(tasks.length === (feasible ? model.actors.length : 0), "the tasks are not the firings.");
  tasks.forEach(({ name, time, offset, deadline, period: own }, v) => {
    const fits = time.eq(model.actors[v].time[0]) && deadline.ge(time) && offset.ge(0) && own.eq(period);
    confirm(fits && offset.add(deadline).le(latency), () => `the window of ${show(name)} does not fit.`);
  });
  for (const { from, to, tokens } of feasible ? model.channels : []) {
    const [due, read] = [tasks[from].offset.add(tasks[from].deadline), tasks[to].offset.add(period.mul(tokens))];
    confirm(due.le(read), () => `${show(tasks[to].name)} is released before ${show(tasks[from].name)} is due.`);
  }
}
