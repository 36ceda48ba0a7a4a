/**
 * A single-rate block diagram as an SDF graph (Fakih 2016, section 6.2). The thesis removes one sort of block after
 * another; following each input back to the block that computes it does all of that at once.
 */
import { ModelError } from "../base/errors.ts";
import { lookUp, nameSupply } from "../base/names.ts";
import { show } from "../base/text.ts";
import { Rational } from "../math/rational.ts";
import { type Block, type DiagramModel, ENABLE, type SignalOptions, TYPE_BYTES, type Wire } from "../model/diagram.ts";
import type { GraphModel } from "../model/graph.ts";
import { GraphDraft } from "../model/graph_draft.ts";
import { toTime } from "../model/time.ts";

/** How a diagram becomes a graph. */
export interface TranslationOptions {
  /** How many levels of subsystems to dissolve. Each that remains is one actor. Default: all. */
  readonly depth?: number;
  /** Whether a delay block becomes initial tokens, the default, or an actor whose outputs hold them. */
  readonly delays?: "tokens" | "actors";
}

/** One instance of a block. */
interface Node {
  readonly path: string;
  readonly block: Block;
  readonly parent: Node | undefined;
  readonly siblings: ReadonlyMap<string, Node>;
  readonly inputs: readonly Wire[];
  /** The outermost subsystem round it, or itself, that stays one actor. */
  whole?: Node;
  children?: ReadonlyMap<string, Node>;
}

/** A signal from the block that computes it. */
interface Flow extends SignalOptions {
  readonly from: Node;
  readonly output: string | undefined;
  readonly to: Node;
  readonly delay: number;
}

class Translation {
  readonly nodes: Node[] = [];
  readonly #gotos: Map<string | undefined, Node[]>;
  #wires = 0;

  constructor(diagram: DiagramModel, readonly options: TranslationOptions, readonly where: string) {
    this.#instantiate(diagram, undefined, options.depth ?? Infinity, nameSupply());
    this.#gotos = Map.groupBy(this.nodes.filter(({ block }) => block.kind === "goto"), ({ block }) => block.tag);
  }

  /** Whether it does something, rather than pass signals on. The ports of the top level are the graph's ends. */
  computes({ block: { kind }, parent }: Node): boolean {
    return kind === "block" || kind === "delay" && this.options.delays === "actors" || kind.endsWith("port") && !parent;
  }

  /** Follows an input of `to` back, through ports, tags, buses and delays. */
  flow(to: Node, first: Wire): Flow {
    const selected: string[] = [];
    let [at, wire, delay, { width, type }] = [to, first, 0, first];
    for (let steps = 0; steps <= 4 * this.#wires; steps++) {
      const from = at.siblings.get(wire.from)!;
      [width, type, delay] = [width ?? wire.width, type ?? wire.type, delay + (from.block.length ?? 0)];
      if (this.computes(from)) {
        if (selected.length > 0) {
          this.#refuse(
            `${show(to.path)} selects ${show(selected.at(-1))} from ${show(from.path)}, which is no bus`,
            "Add a busCreator().",
          );
        }
        return { from, output: wire.output, to, delay, width, type };
      }
      const { kind, name } = from.block;
      if (kind === "inport") [width, type] = [width ?? from.block.width, type ?? from.block.type];
      if (kind === "bus-selector") selected.push(wire.output!);
      at = kind === "inport"
        ? from.parent!
        : kind === "from"
        ? this.#gotoOf(from)
        : from.children?.get(wire.output!) ?? from;
      if (kind !== "bus-creator") wire = this.inputOf(at, kind === "inport" ? name : undefined);
      else if (selected.length === 0) {
        this.#refuse(
          `the bus of ${show(from.path)} reaches ${show(to.path)}`,
          "Take its signals out with a busSelector().",
        );
      } else {wire = lookUp(
          new Map(from.inputs.map((one) => [one.input!, one])),
          selected.pop()!,
          "signal",
          `${this.where}: bus ${show(from.path)}`,
        );}
    }
    return this.#refuse(
      `an input of ${show(to.path)} comes from a loop in which no block computes`,
      "Add a block() to it.",
    );
  }

  /** The wire into a port, or into the only one. */
  inputOf({ inputs, path }: Node, port: string | undefined): Wire {
    const wire = port === undefined ? inputs[0] : inputs.find(({ input }) => input === port);
    return wire ??
      this.#refuse(
        `${port === undefined ? "" : `input ${show(port)} of `}${show(path)} has no signal`,
        "Use connect().",
      );
  }

  /** The nearest `goto` with the tag: beside the `from`, or else anywhere. */
  #gotoOf({ block: { tag }, parent, path }: Node): Node {
    const all = this.#gotos.get(tag) ?? [];
    const near = all.filter((node) => node.parent === parent);
    const found = near.length > 0 ? near : all;
    return found.length === 1 ? found[0] : this.#refuse(
      `${show(path)} reads the tag ${show(tag)}, which ${found.length} goto blocks have`,
      "Give it to exactly one.",
    );
  }

  #instantiate(
    { blocks, wires }: DiagramModel,
    parent: Node | undefined,
    depth: number,
    fresh: (wish: string) => string,
  ): Map<string, Node> {
    const [siblings, into] = [new Map<string, Node>(), Map.groupBy(wires, ({ to }) => to)];
    this.#wires += wires.length;
    for (const block of blocks) {
      const path = fresh(parent ? `${parent.path}/${block.name}` : block.name);
      const node: Node = { path, block, parent, siblings, inputs: into.get(block.name) ?? [], whole: parent?.whole };
      siblings.set(block.name, node);
      this.nodes.push(node);
      if (!block.inner) continue;
      if (depth < 1 || block.atomic) node.whole ??= node;
      node.children = this.#instantiate(block.inner, node, depth - 1, fresh);
    }
    return siblings;
  }

  #refuse(cause: string, remedy: string): never {
    throw new ModelError(`${this.where}: ${cause}. ${remedy}`);
  }
}

function requireSingleRate(nodes: readonly Node[], where: string): void {
  const sampled = nodes.filter(({ block }) => block.sampleTime !== undefined);
  const odd = sampled.find(({ block }) => !Rational.from(block.sampleTime!).eq(sampled[0].block.sampleTime!));
  if (!odd) return;
  const [first, second] = [sampled[0], odd].map(({ path, block }) =>
    `${show(path)} has ${Rational.from(block.sampleTime!)}`
  );
  throw new ModelError(
    `${where} needs one sample time, but ${first} and ${second}. Build a multi-rate model with graph().`,
  );
}

/** Propagates widths and types forwards, and returns what gives those of a flow. */
function propagate(leaves: readonly Node[], flows: readonly Flow[]): (flow: Flow) => { width: number; bytes: number } {
  const inherited = new Map(
    leaves.map((node) => [node, { width: 1, bytes: node.inputs.length > 0 ? 0 : TYPE_BYTES.double as number }]),
  );
  const signal = ({ from, width = from.block.width, type = from.block.type }: Flow) => (
    { width: width ?? inherited.get(from)!.width, bytes: type ? TYPE_BYTES[type] : inherited.get(from)!.bytes }
  );
  const [outputs, open] = [Map.groupBy(flows, ({ from }) => from), new Set(leaves)];
  for (const node of open) {
    open.delete(node);
    for (const flow of outputs.get(node) ?? []) {
      const [{ width, bytes }, known] = [signal(flow), inherited.get(flow.to)!];
      if (width <= known.width && bytes <= known.bytes) continue;
      inherited.set(flow.to, { width: Math.max(width, known.width), bytes: Math.max(bytes, known.bytes) });
      open.add(flow.to);
    }
  }
  return (flow) => ({ width: signal(flow).width, bytes: signal(flow).bytes || TYPE_BYTES.double });
}

/** The graph in which each step of the diagram is one iteration, and each value of a signal one token. */
export function translateDiagram(diagram: DiagramModel, options: TranslationOptions, where: string): GraphModel {
  const translation = new Translation(diagram, options, where);
  const { nodes } = translation;
  requireSingleRate(nodes, where);
  const leaves = nodes.filter((node) => translation.computes(node));
  const actorOf = (node: Node) => node.whole ?? node;
  const [draft, members] = [new GraphDraft(diagram.name), Map.groupBy(leaves, actorOf)];
  for (const [{ path, block }, own] of members) {
    const parts = block.time === undefined ? own.map((leaf) => leaf.block) : [block];
    const [time, bestTime] = [parts.map(({ time = 0 }) => time), parts.map(({ time = 0, bestTime = time }) => bestTime)]
      .map(Rational.sum);
    draft.addActor(path, { time: toTime(time), ...bestTime.lt(time) && { bestTime: toTime(bestTime) } });
  }
  const flows = leaves.flatMap((leaf) => leaf.inputs.map((wire) => translation.flow(leaf, wire)));
  const controls = leaves.flatMap((leaf) => {
    const enabling: Flow[] = [];
    for (let outer = leaf.parent; outer; outer = outer.parent) {
      if (outer.block.enabled) {
        enabling.push({ ...translation.flow(outer, translation.inputOf(outer, ENABLE)), to: leaf });
      }
    }
    return enabling;
  });
  const [signalOf, delivered] = [propagate(leaves, flows), new Set<string>()];
  for (const flow of flows.concat(controls)) {
    const [from, to, { width, bytes }] = [actorOf(flow.from), actorOf(flow.to), signalOf(flow)];
    // A subsystem that is one actor keeps its inner signals to itself, and reads each outer one once.
    const key = JSON.stringify([flow.from.path, flow.output, flow.delay, width, to.path]);
    if (to.children && (from === to || delivered.size === delivered.add(key).size)) continue;
    draft.addChannel(from.path, to.path, {
      produce: width,
      consume: width,
      tokens: flow.delay * width,
      tokenSize: bytes,
    });
  }
  return draft.freeze();
}
