/** From an allocation to the calls and copies of one iteration, at fixed addresses. */
import { portExtents } from "../../analysis/memory/layout.ts";
import type { Delay, Extent, Layout, PortUse, Task } from "../../analysis/memory/objects.ts";
import { precedencesAt, taskGraph } from "../../analysis/memory/precedence.ts";
import { topologicalOrder } from "../../math/digraph.ts";
import { sum } from "../../math/integer.ts";
import type { ActorKind, GraphModel } from "../../model/graph.ts";
import { movesOf } from "./moves.ts";
import { type ElementType, type Parameter, signaturesOf, widthOf } from "./signatures.ts";

/** Consecutive bytes of the arena. */
export type Range = Pick<Extent, "address" | "size">;

/** A firing of an actor that the user writes. It has one range per parameter. */
export interface CallStep {
  readonly op: "call";
  readonly actor: number;
  readonly phase: number;
  readonly ports: readonly Range[];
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
  readonly signatures: ReadonlyMap<number, readonly Parameter[]>;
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
  bytes: number;
  readonly #layout: Layout;
  readonly #types: readonly ElementType[];

  constructor(layout: Layout, types: readonly ElementType[]) {
    this.#layout = layout;
    this.#types = types;
    this.bytes = layout.bytes;
  }

  /** A firing of the user's code. A port in pieces or off its alignment passes through the end of the arena. */
  call({ actor, firing, inputs, outputs, working }: Task): void {
    const { name, time } = this.#layout.dag.model.actors[actor];
    let top = this.#layout.bytes;
    const viewOf = (port: PortUse): Range => {
      const pieces = this.#pieces(port);
      const size = sum(pieces.map(({ size }) => size));
      if (size === 0) return { address: 0, size };
      if (pieces.length === 1 && pieces[0].address % widthOf(this.#types[port.channel]) === 0) return pieces[0];
      this.staged.add(pieces.length > 1 ? "scattered" : "misaligned");
      top = aligned(top) + size;
      return { address: top - size, size };
    };
    const [reads, writes] = [inputs.map(viewOf), outputs.map(viewOf)];
    this.bytes = Math.max(this.bytes, top);
    const scratch = working === undefined ? undefined : this.#layout.extents[working][0];
    inputs.forEach((port, i) => this.#move("copy", this.#sources(port), [reads[i]], ["input of", name]));
    this.steps.push({ op: "call", actor, phase: firing % time.length, ports: [...reads, ...writes], scratch });
    outputs.forEach((port, i) => this.#move("copy", [writes[i]], this.#pieces(port), ["output of", name]));
  }

  /** A firing that needs no code of the user's. */
  rearrange({ actor, firing, kind, inputs, outputs }: Task): void {
    const { model, tasks } = this.#layout.dag;
    const { name } = model.actors[actor] ?? model.actors[tasks[firing].actor];
    const targets = outputs.flatMap((port) => this.#pieces(port));
    if (kind) {
      const purpose = [actor < 0 ? `${kind} at` : kind, name] as const;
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

/** The tasks in an order for which the layout is safe. */
function taskOrder({ dag, stage, schedule }: Layout): number[] {
  const precedences = stage === "post-timing" ? precedencesAt(dag, stage, schedule) : taskGraph(dag, schedule.orders);
  return [...topologicalOrder(precedences)!].filter((node) => node < dag.tasks.length);
}

/** The program of a layout, whose channels hold numbers of `types`. */
export function planProgram(layout: Layout, types: readonly ElementType[]): ProgramPlan {
  const { model, tasks, delays } = layout.dag;
  const [planner, signatures] = [new Planner(layout, types), signaturesOf(model)];
  for (const task of taskOrder(layout)) planner[signatures.has(tasks[task].actor) ? "call" : "rearrange"](tasks[task]);
  for (const delay of delays) planner.advance(delay);
  const { steps, initial, bytes, staged } = planner;
  const inPlace = new Set(layout.matches.map(({ task }) => tasks[task].actor));
  return { model, types, signatures, steps, initial, allocated: layout.bytes, bytes, staged, inPlace };
}
