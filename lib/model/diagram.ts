/** Single-rate block diagrams in the style of Simulink. */
import { LimitError, ModelError } from "../base/errors.ts";
import type { Drafting } from "../base/ledger.ts";
import { lookUp, nameIn } from "../base/names.ts";
import { listOf, show } from "../base/text.ts";
import type { Time } from "./time.ts";

/** The bytes of each data type. */
export const TYPE_BYTES = {
  double: 8,
  single: 4,
  int32: 4,
  uint32: 4,
  int16: 2,
  uint16: 2,
  int8: 1,
  uint8: 1,
  boolean: 1,
} as const;

/** The type of a signal's values. */
export type SignalType = keyof typeof TYPE_BYTES;

/** What a signal carries in each step. */
export interface SignalOptions {
  /** The number of values. Default: that of the block's widest input, or else 1. */
  readonly width?: number;
  /** Default: that of the block's input with the most bytes, or else `"double"`. */
  readonly type?: SignalType;
}

/** The input of an enabled subsystem that switches it. */
export const ENABLE = "enable";

/** A block of any kind. Each kind has only its own fields. */
export interface Block extends SignalOptions {
  readonly name: string;
  readonly kind:
    | "block"
    | "delay"
    | "goto"
    | "from"
    | "bus-creator"
    | "bus-selector"
    | "inport"
    | "outport"
    | "subsystem";
  readonly time?: Time;
  readonly bestTime?: Time;
  readonly sampleTime?: Time;
  /** The steps by which a delay holds its signal back. */
  readonly length?: number;
  readonly tag?: string;
  readonly inner?: DiagramModel;
  readonly enabled?: boolean;
  readonly atomic?: boolean;
}

/** A signal from an output of one block to an input of another. */
export interface Wire extends SignalOptions {
  readonly from: string;
  readonly to: string;
  readonly output?: string;
  readonly input?: string;
}

/** Blocks and wires. */
export interface DiagramModel {
  readonly name: string;
  readonly blocks: readonly Block[];
  readonly wires: readonly Wire[];
}

/** The port of a subsystem that a wire names, or else its only one. */
function portOf(
  { name, inner, enabled }: Block,
  kind: "inport" | "outport",
  given: string | undefined,
  where: string,
): string {
  const ports = inner!.blocks.filter((block) => block.kind === kind).map((block) => block.name);
  if (given === undefined && ports.length === 1) return ports[0];
  if (enabled && kind === "inport") ports.push(ENABLE);
  if (given !== undefined) return nameIn(new Set(ports), given, kind, where);
  const option = kind === "inport" ? "input" : "output";
  const remedy = ports.length > 0 ? `Choose ${listOf(ports.map(show), 8, "or")} with { ${option} }.` : "Add one to it.";
  throw new ModelError(`${where}: it is not clear which ${kind} of ${show(name)} is meant. ${remedy}`);
}

/** Within these, a diagram can be translated, saved and read back. */
const [DEEPEST, MOST_BLOCKS] = [64, 1_000_000];

interface Extent {
  readonly levels: number;
  /** With those of each use of a subsystem. */
  readonly blocks: number;
}

const EMPTY: Extent = { levels: 1, blocks: 0 };
const extents = new WeakMap<DiagramModel, Extent>();

function extended({ levels, blocks }: Extent, { inner }: Block): Extent {
  if (!inner) return { levels, blocks: blocks + 1 };
  const own = extents.get(inner) ?? inner.blocks.reduce(extended, EMPTY);
  extents.set(inner, own);
  return { levels: Math.max(levels, own.levels + 1), blocks: blocks + 1 + own.blocks };
}

/** Mutable. Its methods take checked arguments. */
export class DiagramDraft {
  readonly #name: string;
  readonly #blocks = new Map<string, Block>();
  readonly #wires: Wire[] = [];
  readonly #driven = new Set<string>();
  #extent = EMPTY;

  constructor({ name, blocks, wires }: DiagramModel) {
    this.#name = name;
    for (const block of blocks) this.add(block);
    for (const wire of wires) this.connect(wire, "");
  }

  add(block: Block): void {
    if (this.#blocks.has(block.name)) {
      throw new ModelError(
        `Diagram ${show(this.#name)} already has a block ${show(block.name)}. Give the new one another name.`,
      );
    }
    const { levels, blocks } = this.#extent = extended(this.#extent, block);
    if (levels > DEEPEST) {
      throw new LimitError(`Subsystem ${show(block.name)} would nest over ${DEEPEST} levels. Merge some of them.`);
    }
    if (blocks > MOST_BLOCKS) {
      throw new LimitError(
        `Diagram ${show(this.#name)} passes ${MOST_BLOCKS} blocks at ${
          show(block.name)
        }, when each use of a subsystem ` +
          "counts. Put a single block in place of a large subsystem.",
      );
    }
    this.#blocks.set(block.name, block);
  }

  /** Fills in the ports that go without saying. */
  connect(wire: Wire, where: string): void {
    const [from, to] = [wire.from, wire.to].map((name) => lookUp(this.#blocks, name, "block", where));
    if (from.kind === "goto" || from.kind === "outport") {
      throw new ModelError(`${where}: the ${from.kind} has no output.`);
    }
    if (to.kind === "from" || to.kind === "inport") {
      throw new ModelError(`${where}: the ${to.kind} block has no input.`);
    }
    if (from.kind === "bus-selector" && wire.output === undefined) {
      throw new ModelError(`${where}: name the signal to select, as in { output: "speed" }.`);
    }
    const output = from.inner ? portOf(from, "outport", wire.output, where) : wire.output;
    const input = to.inner
      ? portOf(to, "inport", wire.input, where)
      : wire.input ?? (to.kind === "bus-creator" ? from.name : undefined);
    const port = JSON.stringify([to.name, to.kind === "block" || to.kind === "bus-creator" || to.inner ? input : null]);
    if (this.#driven.has(port) && (to.kind !== "block" || input !== undefined)) {
      throw new ModelError(
        `${where}: ${input ? `input ${show(input)} of ` : ""}${show(to.name)} already has a signal. Drop one.`,
      );
    }
    this.#driven.add(port);
    this.#wires.push({ ...wire, output, input });
  }

  freeze(): DiagramModel {
    return { name: this.#name, blocks: [...this.#blocks.values()], wires: [...this.#wires] };
  }
}

/** How a ledger keeps diagrams. */
export const diagramDrafting: Drafting<DiagramDraft, DiagramModel> = {
  thaw: (model) => new DiagramDraft(model),
  freeze: (draft) => draft.freeze(),
};
