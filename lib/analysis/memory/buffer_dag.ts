/** From a graph to its memory objects (Desnos et al. 2015, section 4.1). */
import { LimitError } from "../../base/errors.ts";
import { nameSupply } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { topologicalOrder } from "../../math/digraph.ts";
import { bigSum, sum } from "../../math/integer.ts";
import type { GraphModel, PortAccess } from "../../model/graph.ts";
import { graphClass, portsOf, topology } from "../../model/graph_queries.ts";
import { requireIteration } from "../consistency/balance.ts";
import { type Expanded, singleRate, type TokenRange } from "../expansion/single_rate.ts";
import { type BufferDag, type Delay, type MemoryObject, NONE, type PortUse, type Task } from "./objects.ts";
import { pathsExist, taskGraph } from "./precedence.ts";
import { steadyState } from "./steady.ts";

/** The most firings per iteration that memory analyses expand. */
const MOST_FIRINGS = 200_000;

const STEADY = "The graph has initial phases or thresholds. The result covers the iterations after the initial " +
  "phases, in which a firing touches only the tokens that it consumes.";

type Draft<T> = { -readonly [K in keyof T]: T[K] };

interface OpenPort extends Draft<PortUse> {
  objects: number[];
}

interface OpenTask extends Draft<Task> {
  inputs: OpenPort[];
  outputs: OpenPort[];
}

class DagBuilder {
  readonly tasks: OpenTask[];
  readonly objects: Draft<MemoryObject>[] = [];
  readonly waits: [number, number][] = [];
  readonly #fresh = nameSupply();
  readonly #delayed: { head: number; range: TokenRange }[] = [];

  constructor(readonly model: GraphModel, readonly expanded: Expanded) {
    const { actors, channels } = model;
    const ports = portsOf(model);
    const uses = (list: readonly number[], end: "toPort" | "fromPort", implied?: PortAccess) =>
      list.filter((c) => channels[c].role === undefined).map((channel): OpenPort => {
        const access = channels[channel][end]?.access ?? implied;
        return { channel, objects: [], ...access && { access } };
      });
    this.tasks = expanded.nodes.map(({ actor, firing }, task) => {
      const { kind } = actors[actor];
      const inputs = uses(ports[actor].inputs, "toPort", kind && "read-only");
      const outputs = uses(ports[actor].outputs, "fromPort", kind && "write-only");
      return { name: expanded.model.actors[task].name, actor, firing, ...kind && { kind }, inputs, outputs };
    });
  }

  #add(object: MemoryObject): number {
    return this.objects.push({ ...object, name: this.#fresh(object.name) }) - 1;
  }

  addRanges(): void {
    const { model: { channels }, expanded: { edges, firstNode, model: single }, tasks } = this;
    const slots = (side: "inputs" | "outputs") => {
      const slot = new Int32Array(channels.length);
      for (const first of firstNode) tasks[first][side].forEach(({ channel }, i) => slot[channel] = i);
      return slot;
    };
    const [inSlot, outSlot, offsets] = [slots("inputs"), slots("outputs"), [] as number[]];
    edges.forEach((range, e) => {
      const [{ channel, count, distance }, { from: producer, to: consumer, role }] = [range, single.channels[e]];
      if (role !== undefined) {
        if (count > 0 && distance === 0) this.waits.push([producer, consumer]);
        return;
      }
      const [name, size] = [
        `${tasks[producer].name}->${tasks[consumer].name}`,
        count * (channels[channel].tokenSize ?? 1),
      ];
      const kind = distance > 0 ? "head" : "buffer";
      const object = this.#add({ name: distance > 0 ? `${name}:head` : name, kind, size, channel, producer, consumer });
      offsets[object] = range.producerOffset;
      tasks[consumer].inputs[inSlot[channel]].objects.push(object);
      tasks[producer].outputs[outSlot[channel]].objects.push(object);
      if (distance > 0) this.#delayed.push({ head: object, range });
    });
    for (const { outputs } of tasks) for (const { objects } of outputs) objects.sort((a, b) => offsets[a] - offsets[b]);
  }

  #size({ objects }: PortUse): number {
    return sum(objects.map((object) => this.objects[object].size));
  }

  /** A round buffer never looks at the inputs that later ones push out. One without outputs is a graph's result. */
  markUnused(): void {
    for (const { kind, inputs, outputs } of this.tasks) {
      if (kind !== "round-buffer" || outputs.length === 0) continue;
      let wanted = sum(outputs.map((port) => this.#size(port)));
      for (const port of inputs.toReversed()) {
        if (wanted <= 0) port.access = "unused";
        wanted -= this.#size(port);
      }
    }
  }

  /** Gives a port one buffer, and leaves its pieces to a new fork or join. */
  #gather(task: number, port: OpenPort, kind: "fork" | "join"): void {
    const [{ channel, objects }, added, forks] = [port, this.tasks.length, kind === "fork"];
    const [own, size] = [this.tasks[task].name, this.#size(port)];
    const name = this.#fresh(`${own}:${kind}`);
    const ends = forks ? { producer: task, consumer: added } : { producer: added, consumer: task };
    const whole = this.#add({ name: `${own}:${forks ? "out" : "in"}`, kind: "buffer", size, channel, ...ends });
    const reads = port.access === "unused" ? "unused" : "read-only";
    const inputs = (forks ? [whole] : objects).map((o): OpenPort => ({ channel, objects: [o], access: reads }));
    const outputs = (forks ? objects : [whole]).map((o): OpenPort => ({ channel, objects: [o], access: "write-only" }));
    this.tasks.push({ name, actor: NONE, firing: task, kind, inputs, outputs });
    for (const object of objects) this.objects[object][forks ? "producer" : "consumer"] = added;
    port.objects = [whole];
  }

  addForks(): void {
    this.tasks.slice().forEach(({ inputs, outputs }, task) => {
      for (const port of inputs) if (port.objects.length > 1) this.#gather(task, port, "join");
      for (const port of outputs) if (port.objects.length > 1) this.#gather(task, port, "fork");
    });
  }

  addWorkingMemory(): void {
    this.tasks.forEach((task, t) => {
      const size = this.model.actors[task.actor]?.memory;
      if (!size) return;
      const name = `${task.name}:working`;
      task.working = this.#add({ name, kind: "working", size, channel: NONE, producer: t, consumer: t });
    });
  }

  /** Completes the heads with bodies and tails. */
  delays(merging: boolean): Delay[] {
    const { objects, model: { channels }, expanded: { edges } } = this;
    const pairs = this.#delayed.map(({ head }) => [objects[head].consumer, objects[head].producer] as const);
    const readFirst = pathsExist(taskGraph(this), pairs);
    const strides = new Float64Array(channels.length);
    for (const { channel, count } of edges) if (channel < channels.length) strides[channel] += count;
    const written = new Map<number, [number[], number]>();
    for (const { objects: own } of this.tasks.flatMap(({ outputs }) => outputs)) {
      own.forEach((object, position) => objects[object].kind === "head" && written.set(object, [own, position]));
    }
    return this.#delayed.map(({ head, range: { distance, first, channel } }, i) => {
      const part = (kind: "body" | "tail", size: number, producer: number) =>
        this.#add({
          name: objects[head].name.replace(/:head(#\d+)?$/, `:${kind}`),
          kind,
          size,
          channel,
          producer,
          consumer: NONE,
        });
      const delay: Draft<Delay> = { head, first, stride: strides[channel] };
      if (distance > 1) delay.body = part("body", (distance - 1) * objects[head].size, NONE);
      // A head that is rewritten within the iteration cannot be merged, and a broadcast would copy it to every reader.
      if (readFirst[i] && !(merging && this.tasks[objects[head].consumer].kind === "broadcast")) return delay;
      delay.tail = part("tail", objects[head].size, objects[head].producer);
      const [port, position] = written.get(head)!;
      port[position] = delay.tail;
      objects[head].producer = NONE;
      return delay;
    });
  }
}

/** Whether an iteration has too many firings, or too many buffers between them, to expand. */
export function isTooLong(model: GraphModel, where: string): boolean {
  const { firings } = requireIteration(model, where);
  const ranges = bigSum(model.channels.map(({ from, to }) => firings[from] + firings[to]));
  return bigSum(firings) > MOST_FIRINGS || ranges > 4 * MOST_FIRINGS;
}

/**
 * The tasks and memory objects of one iteration; `undefined` if the graph deadlocks. With `forks`, a fork or join is
 * inserted wherever a port would have several objects, so that every actor gets one pointer per port. With `merging`, delays are
 * laid out so that broadcasts can share them.
 */
export function bufferDag(graph: GraphModel, where: string, forks = false, merging = false): BufferDag | undefined {
  if (isTooLong(graph, where)) {
    throw new LimitError(
      `${where}: an iteration of ${show(graph.name)} has over ${MOST_FIRINGS} firings or ${4 * MOST_FIRINGS} ports. ` +
        "Use coarser tokens, or ask memoryBounds() without options, which needs no expansion.",
    );
  }
  const phased = graphClass(graph) === "pcg";
  const model = phased ? steadyState(graph, where) : graph;
  if (!model) return undefined;
  const expanded = singleRate(model, {}, where);
  // Firings start in turn, which can deadlock a graph whose data alone would not.
  const undelayed = expanded.model.channels.filter(({ tokens }) => tokens === 0);
  if (!topologicalOrder(topology({ ...expanded.model, channels: undelayed }))) return undefined;
  const builder = new DagBuilder(model, expanded);
  builder.addRanges();
  builder.markUnused();
  if (forks) builder.addForks();
  builder.addWorkingMemory();
  const [delays, { tasks, objects, waits }] = [builder.delays(merging), builder];
  if (sum(objects.map(({ size }) => size)) >= 2 ** 52) {
    throw new LimitError(`${where}: an iteration of ${show(model.name)} moves over 2^52 bytes. Count in larger units.`);
  }
  const firstTask = [...expanded.firstNode, expanded.nodes.length];
  return { model, tasks, firstTask, objects, delays, waits, warnings: phased ? [STEADY] : [] };
}

/** Per object, what its consumer and its producer promise. */
export function accessesOf({ tasks, objects }: BufferDag): { read?: PortAccess; write?: PortAccess }[] {
  const accesses = objects.map((): { read?: PortAccess; write?: PortAccess } => ({}));
  for (const { inputs, outputs } of tasks) {
    for (const port of inputs) for (const object of port.objects) accesses[object].read = port.access;
    for (const port of outputs) for (const object of port.objects) accesses[object].write = port.access;
  }
  return accesses;
}

/** The buffers from a write-only port to an unused one. They need addresses, but nobody reads them. */
export function discardedBuffers(dag: BufferDag): number[] {
  const accesses = accessesOf(dag);
  return [...accesses.keys()].filter((object) =>
    dag.objects[object].kind === "buffer" && accesses[object].read === "unused" &&
    accesses[object].write === "write-only"
  );
}
