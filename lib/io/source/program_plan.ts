/** From an allocation to the calls and copies of one iteration, at fixed addresses. */
import { portExtents } from "../../analysis/memory/layout.ts";
import { type Delay, type Extent, type Layout, NONE, type PortUse, type Task } from "../../analysis/memory/objects.ts";
import { precedencesAt, taskGraph } from "../../analysis/memory/precedence.ts";
import { type Digraph, topologicalOrder } from "../../math/digraph.ts";
import { sum } from "../../math/integer.ts";
import type { ActorKind, GraphModel } from "../../model/graph.ts";
import type { ElementType } from "./choices.ts";
import { movesOf } from "./moves.ts";
import { type Parameter, type Signature, signaturesOf, widthOf } from "./signatures.ts";

/** Consecutive bytes of the arena. */
export type Range = Pick<Extent, "address" | "size">;

/** A firing of an actor that the user writes. */
export interface CallStep {
  readonly op: "call";
  readonly signature: Signature;
  /** The actor's position among those of the signature. */
  readonly instance: number;
  readonly phase: number;
  /** The pieces of each parameter. */
  readonly ports: readonly (readonly Range[])[];
  readonly scratch?: Range;
}

/** Bytes copied, exchanged or set to zero. `purpose` says for what, in a few words and a name. */
export interface MemoryStep {
  readonly op: "copy" | "swap" | "clear";
  readonly to: number;
  readonly from: number;
  readonly size: number;
  readonly purpose: readonly [words: string, name: string];
}

/** Where some bytes of a channel's initial tokens belong. */
export interface InitialPiece extends Range {
  readonly start: number;
}

/** One iteration on one thread. */
export interface ProgramPlan {
  readonly model: GraphModel;
  readonly types: readonly ElementType[];
  readonly signatures: readonly Signature[];
  /** The parameters that some firing gets in several pieces. */
  readonly pieced: ReadonlySet<Parameter>;
  readonly steps: readonly (CallStep | MemoryStep)[];
  /** By channel. */
  readonly initial: ReadonlyMap<number, readonly InitialPiece[]>;
  /** The size of the allocation. */
  readonly allocated: number;
  /** The size of the arena, which ends with room for ports that no one aligned view covers. */
  readonly bytes: number;
  /** Why ports need that room. */
  readonly staged: ReadonlySet<"scattered" | "misaligned">;
  /** The actors that find an input and an output at the same addresses. */
  readonly inPlace: ReadonlySet<number>;
  /** The actors whose firings the schedule takes out of turn. */
  readonly outOfTurn: ReadonlySet<string>;
}

/** A range that holds nothing worth copying has no address. */
type Source = { readonly address?: number; readonly size: number };

const WIDEST = 8;

function aligned(address: number): number {
  return Math.ceil(address / WIDEST) * WIDEST;
}

/** The bytes from `start` on, `size` of them, of an object that lies in `extents`. */
function part(extents: readonly Extent[], start: number, size: number): Extent[] {
  return extents.flatMap((extent) => {
    const [low, high] = [Math.max(start, extent.start), Math.min(start + size, extent.start + extent.size)];
    return low < high ? [{ start: low - start, size: high - low, address: extent.address + low - extent.start }] : [];
  });
}

class Planner {
  readonly steps: (CallStep | MemoryStep)[] = [];
  readonly initial = new Map<number, InitialPiece[]>();
  readonly staged = new Set<"scattered" | "misaligned">();
  readonly pieced = new Set<Parameter>();
  bytes: number;
  readonly #gathers: boolean;
  readonly #layout: Layout;
  readonly #types: readonly ElementType[];

  constructor(layout: Layout, types: readonly ElementType[], gathers: boolean) {
    this.#gathers = gathers;
    this.#layout = layout;
    this.#types = types;
    this.bytes = layout.bytes;
  }

  /** A firing of the user's code. A port that is to be gathered, or is misaligned, passes through the arena's end. */
  call({ firing, inputs, outputs, working }: Task, signature: Signature, instance: number): void {
    const { name, actors: [actor], parameters } = signature;
    let top = this.#layout.bytes;
    const views = [...inputs, ...outputs].map((port, p): Range[] => {
      const [pieces, width] = [this.#pieces(port), widthOf(this.#types[port.channel])];
      if (pieces.length === 0) return [{ address: 0, size: 0 }];
      const scattered = this.#gathers && pieces.length > 1;
      if (!scattered && pieces.every(({ address, size }) => address % width === 0 && size % width === 0)) {
        if (pieces.length > 1) this.pieced.add(parameters[p]);
        return pieces;
      }
      this.staged.add(scattered ? "scattered" : "misaligned");
      const size = sum(pieces.map(({ size }) => size));
      top = aligned(top) + size;
      return [{ address: top - size, size }];
    });
    this.bytes = Math.max(this.bytes, top);
    const scratch = working === undefined ? undefined : this.#layout.extents[working][0];
    const phase = firing % this.#layout.dag.model.actors[actor].time.length;
    inputs.forEach((port, p) => this.#move("copy", this.#sources(port), views[p], ["input of", name]));
    this.steps.push({ op: "call", signature, instance, phase, ports: views, scratch });
    outputs.forEach((port, p) => this.#move("copy", views[inputs.length + p], this.#pieces(port), ["output of", name]));
  }

  /** A firing that needs no code of the user's. */
  rearrange({ actor, firing, kind, inputs, outputs }: Task): void {
    const { model, tasks } = this.#layout.dag;
    const { name } = model.actors[actor] ?? model.actors[tasks[firing].actor];
    const targets = outputs.flatMap((port) => this.#pieces(port));
    if (kind) {
      const purpose = [actor === NONE ? `${kind} at` : kind, name] as const;
      return this.#move("copy", inputs.flatMap((port) => this.#sources(port)), targets, purpose, kind);
    }
    for (const { address, size } of targets) {
      this.steps.push({ op: "clear", to: address, from: 0, size, purpose: ["zeros of", name] });
    }
  }

  /** Moves a delay's queue on by one iteration, and notes where its initial tokens go. */
  advance({ head, body, tail, first, stride }: Delay): void {
    const { extents, dag: { objects, model } } = this.#layout;
    const { size, channel } = objects[head];
    if (size === 0) return;
    const { name, tokenSize = 1 } = model.channels[channel];
    const length = body === undefined ? 0 : objects[body].size / size;
    const slots = [extents[head], ...Array.from({ length }, (_, k) => part(extents[body!], k * size, size))];
    const pieces = this.initial.get(channel) ?? this.initial.set(channel, []).get(channel)!;
    slots.forEach((slot, k) => {
      for (const piece of slot) pieces.push({ ...piece, start: (first + k * stride) * tokenSize + piece.start });
    });
    // Without a tail the newest tokens lie in the head, and exchanges carry them to the end of the queue.
    const queue = tail === undefined ? slots : [...slots, extents[tail]];
    for (let k = 1; k < queue.length; k++) {
      this.#move(tail === undefined ? "swap" : "copy", queue[k], queue[k - 1], ["delay on", name]);
    }
  }

  #pieces(port: PortUse): Extent[] {
    return portExtents(this.#layout, port).filter(({ size }) => size > 0);
  }

  #sources(port: PortUse): Source[] {
    return this.#pieces(port).map((piece) => port.access === "unused" ? { size: piece.size } : piece);
  }

  #move(
    op: "copy" | "swap",
    sources: readonly Source[],
    targets: readonly Range[],
    purpose: MemoryStep["purpose"],
    kind?: ActorKind,
  ): void {
    for (const move of movesOf(sources.map(({ size }) => size), targets.map(({ size }) => size), kind)) {
      const [{ address }, to] = [sources[move.input], targets[move.output].address + move.to];
      if (address === undefined || address + move.from === to) continue;
      this.steps.push({ op, to, from: address + move.from, size: move.size, purpose });
    }
  }
}

/** The tasks in an order for which the layout is safe. If it can, that keeps the firings of each actor in turn. */
function taskOrder({ dag, stage, schedule }: Layout): number[] {
  const { tasks } = dag;
  const later = [...tasks.keys()].filter((task) => tasks[task].actor !== NONE && tasks[task].firing > 0);
  const inTurn = ({ nodes, from, to }: Digraph) =>
    topologicalOrder({
      nodes,
      from: Array.from(from).concat(later.map((task) => task - 1)),
      to: Array.from(to).concat(later),
    });
  const planned = stage === "post-timing" ? precedencesAt(dag, stage, schedule) : taskGraph(dag, schedule.orders);
  const order = inTurn(planned) ?? (stage === "pre-scheduling" ? inTurn(taskGraph(dag)) : topologicalOrder(planned));
  return [...order!].filter((node) => node < tasks.length);
}

/** The program of a layout, whose channels hold numbers of `types`. With `gathers`, every port gets a single view. */
export function planProgram(layout: Layout, types: readonly ElementType[], gathers: boolean): ProgramPlan {
  const { model, tasks, delays } = layout.dag;
  const [planner, signatures] = [new Planner(layout, types, gathers), signaturesOf(model, types)];
  const callees = new Map(
    signatures.flatMap((signature) => signature.actors.map((a, i) => [a, [signature, i] as const])),
  );
  const [fired, outOfTurn] = [model.actors.map(() => 0), new Set<string>()];
  for (const task of taskOrder(layout).map((task) => tasks[task])) {
    const callee = callees.get(task.actor);
    if (callee && task.firing !== fired[task.actor]++) outOfTurn.add(callee[0].name);
    if (callee) planner.call(task, ...callee);
    else planner.rearrange(task);
  }
  for (const delay of delays) planner.advance(delay);
  const { steps, initial, bytes, staged, pieced } = planner;
  const inPlace = new Set(layout.matches.map(({ task }) => tasks[task].actor));
  return {
    model,
    types,
    signatures,
    pieced,
    steps,
    initial,
    allocated: layout.bytes,
    bytes,
    staged,
    inPlace,
    outOfTurn,
  };
}
