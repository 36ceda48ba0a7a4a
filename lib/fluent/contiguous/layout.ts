/** The answer of `contiguousBuffers()`, with the operators that change it. */
import type { ContiguousData, LifetimeBlock, Solution } from "../../analysis/memory/contiguous/contiguous.ts";
import type { ScriptBehaviour } from "../../analysis/memory/contiguous/interpreter.ts";
import type { TokenPeak } from "../../analysis/memory/contiguous/lifetimes.ts";
import type { Layout } from "../../analysis/memory/contiguous/placement.ts";
import type { Pointer, ScriptRow, TokenCell } from "../../analysis/memory/contiguous/script.ts";
import * as check from "../../base/check.ts";
import { LimitError, ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { GraphModel } from "../../model/graph.ts";
import { actorFinder, channelFinder } from "../../model/graph_queries.ts";
import type { Displayable } from "../display/displayable.ts";
import { Drawing } from "../display/drawing.ts";
import { Result } from "../display/result.ts";
import { contiguousEngine as engine } from "../engines.ts";
import type { ByName } from "../graph/builder.ts";
import { BufferSchemes } from "./results.ts";

/** The options of a layout's `execute()`. */
export interface DispatchOptions<Token> {
  /** What the actors compute. Forks, joins, broadcasts and round buffers need no entry; any other then writes `null`. */
  readonly actors?: ByName<ScriptBehaviour<Token>>;
  /** The values of the initial tokens, by channel. Default: zeros. */
  readonly tokens?: ByName<readonly Token[]>;
  /** How often to run the script. Default 1. */
  readonly iterations?: number;
}

const MOST_LISTED = 5_000_000n;

/**
 * Addresses for all tokens of a sequential schedule, such that each firing needs one pointer per port.
 *
 * The operators return new layouts. They name a block by its position in {@link ContiguousLayout.blocks}.
 */
export class ContiguousLayout extends Result<ContiguousData> {
  readonly #solution: Solution;
  readonly #model: GraphModel;

  /** Wraps a solution. Users call `contiguousBuffers()` instead. */
  constructor(solution: Solution) {
    const [{ model }, data] = [solution.shaper.chart, engine.describeSolution(solution)];
    super({
      data,
      present: () => engine.presentContiguous(model, data),
      verify: () => engine.verifyContiguous(model, data),
    });
    this.#solution = solution;
    this.#model = model;
  }

  /** False if the graph deadlocks. */
  get live(): boolean {
    return this.data.live;
  }

  /** The schedule as text, such as `"a (b c)^2"`; `null` on deadlock. */
  get schedule(): string | null {
    return this.live ? engine.scheduleText(this.data.firings) : null;
  }

  /** The cells that hold tokens; `null` on deadlock. */
  get depth(): number | null {
    return this.data.depth;
  }

  /** The cells that hold pointers: one per port. */
  get pointers(): number {
    return this.data.pointers;
  }

  /** The most tokens that the schedule holds between firings, and during one. The latter bounds the depth. */
  get peak(): TokenPeak {
    return this.data.peak;
  }

  /** The copy steps of the script, including those that return leftover tokens to where the initial ones lay. */
  get copies(): number {
    return this.data.copies;
  }

  /** The blocks, by the start of their lives. */
  get blocks(): readonly LifetimeBlock[] {
    return this.data.blocks;
  }

  /** The cell and lifetime of every token. One that is copied has an entry per cell. */
  get cells(): readonly TokenCell[] {
    return this.data.cells;
  }

  /** The dispatch script of one iteration. */
  get script(): readonly ScriptRow[] {
    return this.data.script;
  }

  /** Where the initial tokens must lie before the script runs. */
  get initial(): readonly Pointer[] {
    return this.data.initial;
  }

  /** The token lifetime chart. Its rows hold the tokens on each channel after each firing. */
  trace(): Displayable {
    return new Drawing(() => engine.presentTrace(this.#solution.shaper.chart));
  }

  /** The dispatch script as a table. */
  listing(): Displayable {
    this.#layout("listing()");
    return new Drawing(() => engine.presentScript(this.#model, this.data));
  }

  /** This layout beside the coarse, circular and fine baselines under the same schedule, with their bookkeeping. */
  schemes(): BufferSchemes {
    this.#layout("schemes()");
    const [model, own] = [this.#model, this.data];
    const data = engine.compareSchemes(this.#solution.shaper.chart, own);
    return new BufferSchemes(
      {
        data,
        present: () => engine.presentSchemes(model, data),
        verify: () => engine.verifySchemes(model, own, data),
      },
      (scheme) => engine.presentSchemeMap(model, own, data, scheme),
    );
  }

  /**
   * Interprets the script on an array of {@link ContiguousLayout.depth} cells. Returns the tokens read, by channel.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 2 });
   * const read = g.contiguousBuffers().execute({ actors: { a: () => [["x", "y"]] } });
   * console.assert(read["a->b"].join() === "x,y");
   * ```
   */
  execute<Token = number>(options?: DispatchOptions<Token>): Record<string, Token[]> {
    const where = "execute()";
    this.#layout(where);
    const { actors = new Map(), tokens = new Map(), iterations = 1 } = check.options(options, where, {
      actors: check.byName(check.callback<ScriptBehaviour<unknown>>()),
      tokens: check.byName(check.list((token) => token)),
      iterations: check.natural,
    });
    [...actors.keys()].forEach(actorFinder(this.#model, `${where}: actors`));
    [...tokens.keys()].forEach(channelFinder(this.#model, `${where}: tokens`));
    const read = engine.interpret(this.#model, this.data, { actors, tokens, iterations });
    return Object.fromEntries(read as Map<string, Token[]>);
  }

  /** The orders of the blocks that differ for some two that coexist: the output of the block-ordering algorithm. */
  blockOrders(): number[][] {
    const packing = new engine.Packing(this.#layout("blockOrders()").blocks);
    if (engine.orderCount(packing) * BigInt(packing.blocks.length) <= MOST_LISTED) return engine.blockOrders(packing);
    throw new LimitError(
      `blockOrders(): the orders of ${packing.blocks.length} blocks would fill over ${MOST_LISTED} entries. ` +
        "Level 2 of contiguousBuffers() searches them without a list.",
    );
  }

  /** Puts the blocks, in this order, each at its lowest free address. */
  place(order: readonly number[]): ContiguousLayout {
    const checked = check.list((block, where) => this.#block(block, "place()", where))(order, "the order");
    return this.#with(engine.operators.reorder(this.#layout("place()"), checked));
  }

  /** Gives each block cells of its own, one above the other. */
  stack(): ContiguousLayout {
    return this.#with(new engine.Packing(this.#layout("stack()").blocks).stack());
  }

  /** SHIFT: moves one block up by `cells`, or down if that is negative. */
  shift(block: number, cells: number): ContiguousLayout {
    const by = check.whole(-(2 ** 30), 2 ** 30)(cells, "shift(): the number of cells");
    return this.#with(engine.operators.shift(this.#layout("shift()"), this.#block(block, "shift()"), by));
  }

  /** SWAP: exchanges two blocks in the order of placement, and places all anew. */
  swap(one: number, other: number): ContiguousLayout {
    return this.#with(
      engine.operators.swap(this.#layout("swap()"), this.#block(one, "swap()"), this.#block(other, "swap()")),
    );
  }

  /** FLIP: reverses the addresses of one block, and places all anew. */
  flip(block: number): ContiguousLayout {
    return this.#with(
      engine.operators.flip(this.#solution.shaper, this.#layout("flip()"), this.#block(block, "flip()")),
    );
  }

  /** P-FLIP: reverses the tail of a block after `token`, which counts from 1 in its channel, and places all anew. */
  partialFlip(block: number, token: number): ContiguousLayout {
    const where = "partialFlip()";
    const [b, pivot] = [this.#block(block, where), check.positive(token, `${where}: the token`)];
    return this.#with(engine.operators.partialFlip(this.#solution.shaper, this.#layout(where), b, pivot));
  }

  /** COPY: moves a block's tokens in an extra step after the schedule's `firing`, from 1, and places all anew. */
  copy(block: number, firing: number): ContiguousLayout {
    const [b, after] = [this.#block(block, "copy()"), check.positive(firing, "copy(): the firing")];
    return this.#with(engine.operators.copy(this.#solution.shaper, this.#layout("copy()"), b, after));
  }

  #layout(where: string): Layout {
    if (this.#solution.layout) return this.#solution.layout;
    throw new ModelError(`${where}: ${show(this.#model.name)} deadlocks. liveness() says what would free it.`);
  }

  #block(block: unknown, where: string, what = "the block"): number {
    const { length } = this.#layout(where).blocks;
    if (length === 0) {
      throw new ModelError(`${where}: the layout has no blocks, as no channel carries data. Add a channel.`);
    }
    return check.whole(0, length - 1)(block, `${where}: ${what}`);
  }

  #with(layout: Layout): ContiguousLayout {
    return new ContiguousLayout({ ...this.#solution, layout });
  }
}
