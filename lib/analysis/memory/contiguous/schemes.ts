/** The three baseline allocators, and the bookkeeping of all four schemes (Hahn and Chou 2007, section 3). */
import type { Outcome } from "../../../base/outcome.ts";
import { largest, sum } from "../../../math/integer.ts";
import type { ContiguousData } from "./contiguous.ts";
import { chainsOf, type Chart, type Lifetimes } from "./lifetimes.ts";
import type { TokenCell } from "./script.ts";

/** The choices of {@link BufferScheme}. */
export const SCHEMES = ["coarse", "circular", "fine", "contiguous"] as const;

/**
 * `"coarse"`: a linear buffer per channel. `"circular"`: a ring per channel. `"fine"`: any free cell for each token.
 * `"contiguous"`: shared memory in which each access is contiguous.
 */
export type BufferScheme = typeof SCHEMES[number];

/** The cells that one scheme needs. */
export interface SchemeCost {
  /** How the buffers are organised. */
  readonly scheme: BufferScheme;
  /** The cells that hold tokens. */
  readonly data: number;
  /** For pointers: one per port, or in the fine scheme one per token of a firing. */
  readonly pointers: number;
  /** For the head and the length of each ring. */
  readonly counters: number;
  /** The cells for data, pointers and counters together. */
  readonly total: number;
}

/** The four schemes under one schedule. */
export interface SchemesData extends Outcome {
  readonly costs: Readonly<Record<BufferScheme, SchemeCost>>;
  readonly cells: Readonly<Record<BufferScheme, readonly TokenCell[]>>;
}

/** The address of each token, by channel. */
type Addresses = number[][];

/** Gives each channel a region of its own, in which `within` places its tokens. */
function dedicated({ tokens }: Chart, within: (tokens: Lifetimes) => number[]): Addresses {
  let top = 0;
  return tokens.map((lifetimes) => {
    const [base, offsets] = [top, within(lifetimes)];
    top += largest(offsets, -1) + 1;
    return offsets.map((offset) => base + offset);
  });
}

/** A linear buffer starts again whenever it is empty. */
function linear(tokens: Lifetimes): number[] {
  return chainsOf(tokens).flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, i) => i));
}

function ring({ born, dies }: Lifetimes): number[] {
  let [size, oldest] = [0, 0];
  born.forEach((step, k) => {
    while (dies[oldest] < step) oldest++;
    size = Math.max(size, k - oldest + 1);
  });
  return born.map((_, k) => k % size);
}

/** Takes a new cell only when none is free, and so needs just the peak. */
function shared({ tokens, order }: Chart): Addresses {
  const addresses: Addresses = tokens.map(() => []);
  const all = tokens.flatMap(({ born, dies }, c) => born.map((step, k) => ({ c, k, born: step, dies: dies[k] })));
  const [births, deaths] = [Map.groupBy(all, ({ born }) => born), Map.groupBy(all, ({ dies }) => dies)];
  const free: number[] = [];
  for (let [step, top] = [0, 0]; step <= order.length; step++) {
    for (const { c, k } of births.get(step) ?? []) addresses[c][k] = free.pop() ?? top++;
    for (const { c, k } of deaths.get(step)?.toReversed() ?? []) free.push(addresses[c][k]);
  }
  return addresses;
}

function cellsOf({ model, tokens, order }: Chart, addresses: Addresses): TokenCell[] {
  return tokens.flatMap(({ born, dies }, c) =>
    born.map((from, k) => {
      const to = Math.min(dies[k], order.length + 1);
      return { channel: model.channels[c].name, token: k + 1, address: addresses[c][k], from, to };
    })
  );
}

/** Lays the chart out under each baseline, beside the access-contiguous layout `own`. */
export function compareSchemes(chart: Chart, own: ContiguousData): SchemesData {
  const channels = chart.model.channels.filter(({ role }) => role === undefined);
  const cells = {
    coarse: cellsOf(chart, dedicated(chart, linear)),
    circular: cellsOf(chart, dedicated(chart, ring)),
    fine: cellsOf(chart, shared(chart)),
    contiguous: own.cells,
  };
  const cost = (scheme: BufferScheme, pointers: number, counters = 0): SchemeCost => {
    const data = largest(cells[scheme].map(({ address }) => address), -1) + 1;
    return { scheme, data, pointers, counters, total: data + pointers + counters };
  };
  const costs = {
    coarse: cost("coarse", own.pointers),
    circular: cost("circular", own.pointers, 2 * channels.length),
    fine: cost("fine", sum(channels.map(({ produce, consume }) => largest(produce) + largest(consume)))),
    contiguous: cost("contiguous", own.pointers),
  };
  const { guarantee, complete, semantics, warnings } = own;
  return { guarantee, complete, semantics, warnings, costs, cells };
}
