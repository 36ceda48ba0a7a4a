/**
 * Blocks of tokens as rigid shapes in time and address, and the operators FLIP, P-FLIP and COPY that reshape them
 * (Hahn and Chou 2007, section 4).
 *
 * Time runs in ticks: step s is tick 2s, and a copy after it is tick 2s + 1. After the last step, each channel with
 * initial tokens has a tick in which those that are left are copied home, to where the next iteration expects them.
 */
import { chainsOf, type Chart } from "./lifetimes.ts";

/** What sets a block apart. Tokens go by their position in their channel, from 0. */
export interface BlockSpec {
  readonly channel: number;
  readonly first: number;
  readonly last: number;
  /** Whether addresses fall from the first token on. */
  readonly flipped: boolean;
  /** The tokens after which the direction reverses. */
  readonly pivots: readonly number[];
  /** The tick of the copy that fills it, if one does. */
  readonly copiedIn?: number;
  /** The tick of the copy that empties it, if one does. */
  readonly copiedOut?: number;
}

/** The cells from `low` to just below `high` during the ticks `from` to `to`. */
export interface Slab {
  readonly from: number;
  readonly to: number;
  readonly low: number;
  readonly high: number;
}

/** A block with its shape, relative to its lowest cell. */
export interface Block extends BlockSpec {
  /** The cell of each token. */
  readonly offsets: Int32Array;
  readonly height: number;
  /** In order of time, without overlap. */
  readonly slabs: readonly Slab[];
  readonly start: number;
  readonly end: number;
}

function offsetsOf({ first, last, flipped, pivots }: BlockSpec): { offsets: Int32Array; height: number } {
  const [offsets, turns] = [new Int32Array(last - first + 1), new Set(pivots)];
  let [low, high] = [0, 0];
  for (let i = 1, direction = flipped ? -1 : 1; i < offsets.length; i++) {
    if (turns.has(first + i - 1)) direction = -direction;
    offsets[i] = offsets[i - 1] + direction;
    [low, high] = [Math.min(low, offsets[i]), Math.max(high, offsets[i])];
  }
  return { offsets: offsets.map((offset) => offset - low), height: high - low + 1 };
}

/** Makes and reshapes the blocks of one chart. */
export class Shaper {
  readonly chart: Chart;
  /** The tick in which each channel with initial tokens is copied home. */
  readonly homeTicks: Map<number, number> = new Map();
  /** The tick after all others. */
  readonly lastTick: number;

  constructor(chart: Chart) {
    this.chart = chart;
    const { order, tokens } = chart;
    tokens.forEach(({ born }, c) => born[0] === 0 && this.homeTicks.set(c, 2 * order.length + 1 + this.homeTicks.size));
    this.lastTick = 2 * order.length + 1 + this.homeTicks.size;
  }

  /** The blocks as the schedule makes them, by the time of their first token. */
  initial(): Block[] {
    return this.chart.tokens.flatMap((tokens, channel) =>
      chainsOf(tokens).map(([first, last]) => this.#shaped({ channel, first, last, flipped: false, pivots: [] }))
    ).sort((a, b) => a.start - b.start);
  }

  /** The first tick in which the block holds token `k`. */
  arrival({ channel, copiedIn = 0 }: BlockSpec, k: number): number {
    return Math.max(2 * this.chart.tokens[channel].born[k], copiedIn);
  }

  /** The last one. */
  departure({ channel, copiedOut }: BlockSpec, k: number): number {
    return Math.min(2 * this.chart.tokens[channel].dies[k], copiedOut ?? this.homeTicks.get(channel) ?? Infinity);
  }

  /** How many initial tokens have their home in the block. */
  residents({ channel, first, copiedIn }: BlockSpec): number {
    return first === 0 && copiedIn === undefined ? this.chart.model.channels[channel].tokens : 0;
  }

  /** FLIP: the block upside down. */
  flip(block: Block): Block {
    return this.#shaped({ ...block, flipped: !block.flipped });
  }

  /** The tokens at which the block may turn: all before one are read before any after it is written. */
  turningPoints({ channel, first, last }: BlockSpec): number[] {
    const { born, dies } = this.chart.tokens[channel];
    const points: number[] = [];
    for (let k = first + 1; k < last; k++) if (dies[k - 1] < born[k + 1]) points.push(k);
    return points;
  }

  /** P-FLIP: the tail after a turning point reversed. `undefined` if the copy home would overwrite its own source. */
  turn(block: Block, pivot: number): Block | undefined {
    const { pivots } = block;
    return this.#turned(block, pivots.includes(pivot) ? pivots.filter((k) => k !== pivot) : [...pivots, pivot]);
  }

  /** A staircase folded up, by a P-FLIP wherever that keeps the block lower. */
  folded(block: Block): Block | undefined {
    const [points, pivots] = [this.turningPoints(block), [] as number[]];
    let [at, direction] = [(points[0] ?? block.last) - block.first, 1];
    let [low, high] = [0, at];
    points.forEach((k, i) => {
      const stretch = (points[i + 1] ?? block.last) - k;
      const height = (way: number) => Math.max(high, at + way * stretch) - Math.min(low, at + way * stretch);
      if (height(-direction) < height(direction)) {
        direction = -direction;
        pivots.push(k);
      }
      at += direction * stretch;
      [low, high] = [Math.min(low, at), Math.max(high, at)];
    });
    return pivots.length > 0 ? this.#turned(block, pivots) : undefined;
  }

  /** COPY: the block cut in two by a step after `step` that moves its tokens. `undefined` if it holds none then. */
  cut(block: Block, step: number): [head: Block, tail: Block] | undefined {
    const tick = 2 * step + 1;
    if (step >= this.chart.order.length) return undefined;
    let [first, last] = [block.first, block.last];
    while (first <= last && this.departure(block, first) <= tick) first++;
    while (first <= last && this.arrival(block, last) >= tick) last--;
    if (first > last) return undefined;
    const reversed = block.pivots.filter((k) => k <= first).length % 2 === 1;
    const tail = { first, flipped: block.flipped !== reversed, pivots: block.pivots.filter((k) => k > first) };
    return [
      this.#shaped({ ...block, last, pivots: block.pivots.filter((k) => k < last), copiedOut: tick }),
      this.#shaped({ ...block, ...tail, copiedIn: tick }),
    ];
  }

  #turned(block: Block, pivots: number[]): Block | undefined {
    const turned = this.#shaped({ ...block, pivots: pivots.sort((a, b) => a - b) });
    const [residents, { offsets }] = [this.residents(block), turned];
    if (block.copiedOut !== undefined || this.chart.tokens[block.channel].dies[block.last] < Infinity) return turned;
    // The tokens go home one by one, so none may land on one that has yet to go.
    const leaving = new Map(Array.from(offsets.subarray(offsets.length - residents), (cell, i) => [cell, i]));
    return offsets.subarray(0, residents).some((cell, i) => (leaving.get(cell) ?? 0) > i) ? undefined : turned;
  }

  #shaped(spec: BlockSpec): Block {
    const { offsets, height } = offsetsOf(spec);
    const slabs: Slab[] = [];
    // The live tokens never reach across a pivot, so the oldest and the newest are at the two ends of their cells.
    const slab = (from: number, to: number, oldest: number, newest: number): Slab => {
      const [a, b] = [offsets[oldest - spec.first], offsets[newest - spec.first]];
      return { from, to, low: Math.min(a, b), high: Math.max(a, b) + 1 };
    };
    for (let [oldest, next, tick] = [spec.first, spec.first, this.arrival(spec, spec.first)]; oldest <= spec.last;) {
      while (next <= spec.last && this.arrival(spec, next) <= tick) next++;
      const to = Math.min(this.departure(spec, oldest), next <= spec.last ? this.arrival(spec, next) - 1 : Infinity);
      slabs.push(slab(tick, to, oldest, next - 1));
      tick = to + 1;
      while (oldest <= spec.last && this.departure(spec, oldest) < tick) oldest++;
    }
    if (this.residents(spec) > 0) {
      const tick = this.homeTicks.get(spec.channel)!;
      const [home, left] = [slab(tick, this.lastTick, 0, this.residents(spec) - 1), slabs[slabs.length - 1]];
      if (left.to < tick) slabs.push(home);
      else {
        const both = { from: tick, to: tick, low: Math.min(home.low, left.low), high: Math.max(home.high, left.high) };
        slabs.splice(-1, 1, { ...left, to: tick - 1 }, both, { ...home, from: tick + 1 });
      }
    }
    return { ...spec, offsets, height, slabs, start: slabs[0].from, end: slabs[slabs.length - 1].to };
  }
}
