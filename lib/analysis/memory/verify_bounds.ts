/** Checks the evidence of bounds, allocations and baselines. That a clique is the heaviest is not checked. */
import { confirm } from "../../base/errors.ts";
import { indexByName } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { Budget } from "../../math/budget.ts";
import { largest, sum } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { portsOf } from "../../model/graph_queries.ts";
import { isLive } from "../liveness/liveness.ts";
import type { AllocationData } from "./allocate.ts";
import type { Block } from "./arena.ts";
import type { FifoSizing, TokenSchedule } from "./baselines.ts";
import type { BoundsData } from "./bounds.ts";
import type { Exclusions } from "./exclusion.ts";
import type { Evidence } from "./footprints.ts";
import { type BufferDag, NONE } from "./objects.ts";
import type { MemoryProblem } from "./problem.ts";
import { verifyLayout } from "./verify.ts";
import { Causality } from "./verify_order.ts";
import { verifyTokens } from "./verify_tokens.ts";

/** Throws unless every two of the objects can be alive together. */
function verifyClique(order: Causality, members: readonly number[]): void {
  confirm(new Set(members).size === members.length, "the clique lists an object twice.");
  const chosen = members.map((object) => order.dag.objects[object]);
  confirm(chosen.every((object) => object !== undefined), "the clique lists an unknown object.");
  const plain = chosen.filter(({ kind }) => kind !== "head" && kind !== "body");
  const afterAny = order.beyond(plain.map(({ consumer }) => consumer).filter((task) => task !== NONE));
  const late = plain.find(({ producer }) => afterAny.has(producer));
  confirm(!late, () => `${show(late!.name)} is born after another member of the clique has died.`);
  const beforeAny = order.beyond(plain.filter(({ kind }) => kind !== "tail").map(({ producer }) => producer), true);
  for (const { kind, name, producer, consumer } of chosen) {
    if (kind !== "head" || !beforeAny.has(consumer) || (producer !== NONE && !afterAny.has(producer))) continue;
    const [after, before] = [order.beyond([consumer]), producer === NONE ? undefined : order.beyond([producer], true)];
    const between = plain.find((o) => o.kind !== "tail" && after.has(o.producer) && (before?.has(o.consumer) ?? true));
    confirm(!between, () => `${show(name)} may share with ${show(between!.name)}.`);
  }
}

/** The bytes that the clique's members cover within their blocks, or the largest block if that is more. */
function needed(blocks: readonly Block[], members: readonly number[]): number {
  const chosen = new Set(members);
  let total = 0;
  for (const block of blocks) {
    let top = 0;
    for (
      const { offset, size } of block.members.filter((m) => chosen.has(m.object)).sort((a, b) => a.offset - b.offset)
    ) {
      total += Math.max(0, offset + size - Math.max(top, offset));
      top = Math.max(top, offset + size);
    }
  }
  return largest(blocks.map(({ size }) => size), total);
}

/** Throws unless the objects carry the graph's tokens, the clique is one, and both bounds are its and their sums. */
export function verifyBounds({ dag, stage, schedule, blocks, step }: MemoryProblem, data: BoundsData): void {
  verifyTokens(dag);
  const index = indexByName(dag.objects), members = data.clique.map((name) => index.get(name)!);
  verifyClique(new Causality(dag, stage, stage === "pre-scheduling" ? undefined : schedule()), members);
  confirm(data.lower === needed(blocks, members), `the clique does not need ${data.lower} bytes.`);
  const total = sum(blocks.map(({ size }) => size + (step - size % step) % step));
  confirm(data.upper === total, `the objects do not add up to ${data.upper} bytes.`);
}

/** Throws unless some firing or the delays need the lower bound, and the upper bound holds every firing's outputs. */
export function verifyCoarseBounds(model: GraphModel, firings: readonly bigint[], { lower, upper }: BoundsData): void {
  const { actors, channels } = model;
  const bytes = (c: number, tokens: number) =>
    channels[c].role === undefined ? tokens * (channels[c].tokenSize ?? 1) : 0;
  let most = sum(channels.map(({ tokens }, c) => bytes(c, tokens))), all = most;
  portsOf(model).forEach(({ inputs, outputs }, a) =>
    actors[a].time.forEach((_, phase, { length }) => {
      const own = sum(outputs.map((c) => bytes(c, channels[c].produce[phase]))) + (actors[a].memory ?? 0);
      most = Math.max(most, own + sum(inputs.map((c) => bytes(c, channels[c].consume[phase]))));
      all += own * Number(firings[a]) / length;
    })
  );
  confirm(lower! <= most && upper! >= all, "the bounds do not follow from the rates.");
}

/** Throws unless the graph deadlocks. One that is live can deadlock only under given orders, which is not replayed. */
export function verifyDeadlock(model: GraphModel, ordered: boolean): void {
  confirm(ordered || isLive(model, Budget.unlimited()) === false, "the graph does not deadlock.");
}

/** Throws unless the layout is safe, and lies between its bounds. */
export function verifyAllocation({ layout, bytes, lower, upper, clique, alignment, cacheLine }: AllocationData): void {
  confirm(layout !== null && layout.bytes === bytes, "the footprint is not the layout's.");
  verifyLayout(layout, alignment);
  verifyClique(new Causality(layout.dag, layout.stage, layout.schedule), clique);
  confirm(lower! <= bytes && bytes <= upper!, "the footprint lies outside its bounds.");
  const weight = sum(clique.map((object) => layout.dag.objects[object].size));
  confirm(layout.matches.length > 0 || lower! < weight + cacheLine, `the clique does not need ${lower} bytes.`);
}

/** Throws unless the graph runs with the capacities, and they fit the bytes. */
function verifyFifos({ model, capacities, fifos, repeats, bytes }: FifoSizing): void {
  const channels = model.channels.map((channel) =>
    Object.hasOwn(capacities, channel.name) ? { ...channel, capacity: capacities[channel.name] } : channel
  );
  confirm(isLive({ ...model, channels }, Budget.unlimited()) === true, "the FIFOs deadlock.");
  const stored = channels.map((c, i) => c.role ? 0 : (c.capacity ?? c.tokens) * (c.tokenSize ?? 1) / repeats[i]);
  const sizes = [...Map.groupBy(stored, (_, c) => fifos[c]).values()].map((own) => largest(own));
  confirm(sum(sizes) <= bytes, `the FIFOs take over ${bytes} bytes.`);
}

/** Throws unless the sequence is an iteration that holds `bytes` at its fullest. */
function verifyTokenSchedule({ model, firstTask }: BufferDag, { sequence, bytes }: TokenSchedule): void {
  const [{ actors, channels }, ports] = [model, portsOf(model)];
  const [tokens, fired] = [channels.map((channel) => channel.tokens), actors.map(() => 0)];
  const size = (c: number) => channels[c].role === undefined ? channels[c].tokenSize ?? 1 : 0;
  let held = sum(tokens.map((count, c) => count * size(c))), peak = held;
  const add = (c: number, count: number) => (tokens[c] += count, held += count * size(c));
  for (const actor of sequence) {
    const [{ inputs, outputs }, phase] = [ports[actor], fired[actor]++ % actors[actor].time.length];
    confirm(
      inputs.every((c) => tokens[c] >= channels[c].consume[phase]),
      () => `${show(actors[actor].name)} lacks tokens.`,
    );
    for (const c of outputs) add(c, channels[c].produce[phase]);
    peak = Math.max(peak, held + (actors[actor].memory ?? 0));
    for (const c of inputs) add(c, -channels[c].consume[phase]);
  }
  confirm(fired.every((count, a) => count === firstTask[a + 1] - firstTask[a]), "the sequence is not one iteration.");
  confirm(peak === bytes, `the sequence holds ${peak} bytes, not ${bytes}.`);
}

/** Throws unless each row has the bytes of its evidence, and that holds. No rows stand for a deadlock. */
export function verifyFootprints(
  model: GraphModel,
  rows: readonly { readonly bytes: number }[],
  evidence: readonly Evidence[],
  ordered: boolean,
): void {
  if (rows.length === 0) return verifyDeadlock(model, ordered);
  confirm(rows.every(({ bytes }, i) => bytes === evidence[i]?.bytes), "a footprint is not that of its evidence.");
  let dag: BufferDag | undefined;
  for (const proof of evidence) {
    if ("layout" in proof) verifyAllocation(proof), dag = proof.layout!.dag;
    else if ("sequence" in proof) verifyTokenSchedule(dag!, proof);
    else verifyFifos(proof);
  }
}

/** Throws unless the clique is one of a given graph, and both bounds are sums of sizes. */
export function verifyListedClique({ objects, clique, lower, upper }: BoundsData, graph: Exclusions): void {
  const index = indexByName(objects), members = clique.map((name) => index.get(name)!);
  confirm(members.every((a, i) => members.slice(0, i).every((b) => graph.has(a, b))), "two members may share.");
  confirm(lower === sum(members.map((member) => objects[member].size)), `the clique does not weigh ${lower}.`);
  confirm(upper === sum(objects.map(({ size }) => size)), `the objects do not add up to ${upper}.`);
}
