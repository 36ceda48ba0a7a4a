/** The block diagram as users meet it. */
import * as check from "../../base/check.ts";
import { ModelError } from "../../base/errors.ts";
import { Ledger } from "../../base/ledger.ts";
import { show } from "../../base/text.ts";
import { diagramToJson } from "../../io/json/diagram.ts";
import { inEnvelope, jsonText } from "../../io/json/envelope.ts";
import type { Json } from "../../io/plain_json.ts";
import { type Numeric, Rational } from "../../math/rational.ts";
import {
  type Block,
  type DiagramDraft,
  diagramDrafting,
  type DiagramModel,
  ENABLE,
  type SignalOptions,
  type SignalType,
  TYPE_BYTES,
} from "../../model/diagram.ts";
import { duration } from "../../model/time.ts";
import type { TranslationOptions } from "../../transform/diagram.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Displayable, type Formats } from "../display/displayable.ts";
import { realtimeEngine as engine } from "../engines.ts";
import { Graph } from "../graph/graph.ts";
import { savedAs, sourceOf, type SourceOptions } from "../source/to_source.ts";

/** The options of a block. Width and type are those of its outputs. */
export interface BlockOptions extends SignalOptions {
  /** The worst-case execution time. Default 1. */
  readonly time?: Numeric;
  /** Default: `time`. */
  readonly bestTime?: Numeric;
  /** The time between its steps. All that are given must be equal. */
  readonly sampleTime?: Numeric;
}

/** The options of a subsystem. */
export interface SubsystemOptions {
  /** Whether it is enabled or triggered by a signal at its input `"enable"`. */
  readonly enabled?: boolean;
  /** Whether it stays one actor at any depth, as a state chart does. */
  readonly atomic?: boolean;
  /** Its execution time where it is one actor. Default: the sum over its blocks. */
  readonly time?: Numeric;
  /** Default: `time`. */
  readonly bestTime?: Numeric;
}

/** The options of a wire. Width and type take the place of its source's. */
export interface WireOptions extends SignalOptions {
  /** The outport of a subsystem, the signal of a bus selector, or any name for an output of a block. */
  readonly output?: string;
  /** The inport of a subsystem, or the signal's name in a bus creator, which by default is that of its source. */
  readonly input?: string;
}

const signalChecks = { width: check.whole(1, 2 ** 26), type: check.oneOf(Object.keys(TYPE_BYTES) as SignalType[]) };
const timeChecks = { time: duration, bestTime: duration };

/** An immutable single-rate block diagram in the style of Simulink, whose own files are not read. */
export class Diagram extends Displayable {
  readonly #ledger: Ledger<DiagramDraft, DiagramModel>;

  /** Wraps a model. Users call `diagram()` instead. */
  constructor(ledger: Ledger<DiagramDraft, DiagramModel>) {
    super();
    this.#ledger = ledger;
  }

  /** The diagram's name. */
  get name(): string {
    return this.#ledger.model.name;
  }

  /** Adds a block that computes, with any number of inputs and outputs. */
  block(name: string, options?: BlockOptions): Diagram {
    return this.#add("block", name, options, { ...timeChecks, ...signalChecks, sampleTime: duration }, { time: 1 });
  }

  /** Adds a block that holds its signal back by `length` steps, by default 1. */
  delay(name: string, options?: { readonly length?: number }): Diagram {
    return this.#add("delay", name, options, { length: check.whole(1, 2 ** 26) }, { length: 1 });
  }

  /** Adds a block that sends its input to every `from` block with the same tag, at any level. */
  goto(name: string, tag: string): Diagram {
    return this.#add("goto", name, undefined, {}, { tag: check.name(tag, "goto(): the tag") });
  }

  /** Adds a block whose output is the input of the `goto` block with this tag. */
  from(name: string, tag: string): Diagram {
    return this.#add("from", name, undefined, {}, { tag: check.name(tag, "from(): the tag") });
  }

  /** Adds a block that bundles its inputs into one bus signal. */
  busCreator(name: string): Diagram {
    return this.#add("bus-creator", name);
  }

  /** Adds a block that takes signals out of a bus signal again, each by its name as `output`. */
  busSelector(name: string): Diagram {
    return this.#add("bus-selector", name);
  }

  /** Adds an input of the diagram. At the top level it becomes an actor that takes no time. */
  inport(name: string, options?: SignalOptions): Diagram {
    return this.#add("inport", name, options, signalChecks);
  }

  /** Adds an output of the diagram. At the top level it becomes an actor that takes no time. */
  outport(name: string): Diagram {
    return this.#add("outport", name);
  }

  /** Adds another diagram as a block, whose ports are that diagram's inports and outports. */
  subsystem(name: string, content: Diagram, options?: SubsystemOptions): Diagram {
    if (!(content instanceof Diagram)) {
      check.reject(content, "subsystem(): the content", "a diagram", "Make one with diagram().");
    }
    const inner = content.#ledger.model;
    if (options?.enabled && inner.blocks.some((block) => block.kind === "inport" && block.name === ENABLE)) {
      throw new ModelError(
        `subsystem(${show(name)}): ${show(ENABLE)} is its control input. Give the inport another name.`,
      );
    }
    return this.#add("subsystem", name, options, { ...timeChecks, enabled: check.flag, atomic: check.flag }, { inner });
  }

  /** Adds a wire. An output may feed any number of inputs. */
  connect(from: string, to: string, options?: WireOptions): Diagram {
    const ends = { from: check.name(from, "connect(): the source"), to: check.name(to, "connect(): the target") };
    const where = `connect(${show(from)}, ${show(to)})`;
    const wire = {
      ...ends,
      ...check.options(options, where, { output: check.name, input: check.name, ...signalChecks }),
    };
    return new Diagram(this.#ledger.edited((draft) => draft.connect(wire, where)));
  }

  /**
   * Translates the diagram to an SDF graph whose iteration is one step (Fakih 2016). Blocks become actors named by their
   * paths, and each use of a signal a channel with a token per value. Delays become initial tokens; tags, buses and ports
   * disappear; every actor of an enabled subsystem also reads the control signal. A loop without a delay deadlocks.
   *
   * @throws {ModelError} if sample times differ, or an input cannot be followed back to a block.
   */
  toGraph(options?: TranslationOptions): Graph {
    const checks = { depth: check.orInfinity(check.natural), delays: check.oneOf(["tokens", "actors"]) };
    return new Graph(
      engine.translateDiagram(this.#ledger.model, check.options(options, "toGraph()", checks), "toGraph()"),
    );
  }

  /** The `consistency()` of `toGraph()`. */
  consistency(): ReturnType<Graph["consistency"]> {
    return this.toGraph().consistency();
  }

  /** The `liveness()` of `toGraph()`: a loop without a delay deadlocks. */
  liveness(options?: Parameters<Graph["liveness"]>[0]): ReturnType<Graph["liveness"]> {
    return this.toGraph().liveness(options);
  }

  /** The `throughput()` of `toGraph()`, whose period is the time per step on unlimited processors. */
  throughput(options?: Parameters<Graph["throughput"]>[0]): ReturnType<Graph["throughput"]> {
    return this.toGraph().throughput(options);
  }

  /** The diagram in Sluice's JSON format, which `load()` and `parse()` read. */
  toJSON(): { readonly [key: string]: Json } {
    return inEnvelope("diagram", diagramToJson(this.#ledger.model));
  }

  /** A TypeScript module whose builder calls rebuild this diagram exactly, as its default export. */
  toSource(options?: SourceOptions): string {
    return sourceOf(engine.diagramRecipe(this.#ledger.model), options);
  }

  /** As `.json` and `.ts`, a diagram saves itself. */
  protected override formats(): Formats {
    return { ...super.formats(), json: () => jsonText(this.toJSON()), ts: (_, file) => this.toSource(savedAs(file)) };
  }

  /** The drawing of the top level. */
  protected present(): Presentation {
    return engine.presentDiagram(this.#ledger.model);
  }

  #add(
    kind: Block["kind"],
    name: string,
    options?: unknown,
    checks: Record<string, check.Check<unknown>> = {},
    defaults: Partial<Block> = {},
  ): Diagram {
    const where = `The ${kind} ${show(check.name(name, `The name of a ${kind}`))}`;
    const block: Block = { kind, name, ...defaults, ...check.options(options, where, checks) };
    if (block.bestTime !== undefined && Rational.from(block.bestTime).gt(block.time ?? 0)) {
      throw new ModelError(`${where}: bestTime exceeds time, the worst case. Give both, and the smaller as bestTime.`);
    }
    return new Diagram(this.#ledger.edited((draft) => draft.add(block)));
  }
}

/**
 * Starts an empty block diagram.
 *
 * @example
 * ```ts
 * import { diagram } from "@sluice/sluice";
 * const integrator = diagram("integrator").block("in", { width: 3 }).block("sum").delay("z")
 *   .connect("in", "sum").connect("sum", "z").connect("z", "sum");
 * console.assert(integrator.toGraph().channels[1].tokens === 3);
 * ```
 */
export function diagram(name = "diagram"): Diagram {
  return new Diagram(
    new Ledger(diagramDrafting, { name: check.name(name, "diagram(): the name"), blocks: [], wires: [] }),
  );
}
