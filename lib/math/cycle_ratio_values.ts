/**
 * The arithmetic of the cycle-ratio solver, on doubles and on `bigint`.
 *
 * A node's value is kept as the weight and the height of a path that leads to it, not as `weight - ratio * height`.
 * So the numbers stay as small as the graph's own, and a new ratio changes none of them.
 */
import type { Fraction } from "./rational.ts";

/** Whole numbers, all as safe doubles or all as `bigint`. */
export type Wholes = ArrayLike<number> | ArrayLike<bigint>;

/** What the cycle through an edge does to the best ratio so far. */
export type CycleVerdict = "token-free" | "better" | "no better";

/** The values of all nodes, and the best ratio so far. Edges are known by their slot in the adjacency list. */
export interface PathValues {
  /** The weight and then the height of each node's path. */
  readonly sums: Wholes;
  /** Set once a sum has grown too large for this arithmetic; all values are void from then on. */
  readonly overflowed: boolean;
  /** The best ratio, not in lowest terms; -1/0 stands for minus infinity. */
  readonly ratio: Fraction;
  /** Positive if the edge gives `v` a higher value than it has, and zero if it gives the same. */
  gain(u: number, slot: number, v: number): number;
  /** Gives `v` the path of `u` extended by the edge, and tells whether that is a change. */
  extend(u: number, slot: number, v: number): boolean;
  /** Gives `v` the empty path. */
  clear(v: number): void;
  /** Takes the ratio of the cycle that the edge closes from `u` back to the start of its path, if that is better. */
  close(u: number, slot: number): CycleVerdict;
}

/** Three numbers up to this size add without rounding. */
const LARGEST = 2 ** 51;

/** The sign of `a * b - c * d` for safe integers. Rounding is monotone, so only a tie of large products is in doubt. */
function compareProducts(a: number, b: number, c: number, d: number): number {
  const left = a * b;
  const right = c * d;
  if (left !== right) return left > right ? 1 : -1;
  if (Math.abs(left) <= Number.MAX_SAFE_INTEGER) return 0;
  return Math.sign(Number(BigInt(a) * BigInt(b) - BigInt(c) * BigInt(d)));
}

/** Path values on typed arrays. */
export class DoubleValues implements PathValues {
  readonly sums: Float64Array;
  overflowed = false;
  readonly #edges: Float64Array;
  readonly #best = new Float64Array(2);

  /** `edgeAt` gives the edge in each slot. */
  constructor(nodes: number, weight: Wholes, height: Wholes, edgeAt: Int32Array, { num, den }: Fraction) {
    this.sums = new Float64Array(2 * nodes);
    const edges = this.#edges = new Float64Array(2 * edgeAt.length);
    this.#best.set([Number(num), Number(den)]);
    let large = Math.abs(Number(num)) > LARGEST || den > LARGEST;
    for (let slot = 0; slot < edgeAt.length; slot++) {
      const w = edges[2 * slot] = Number(weight[edgeAt[slot]]);
      const h = edges[2 * slot + 1] = Number(height[edgeAt[slot]]);
      if (Math.abs(w) > LARGEST || Math.abs(h) > LARGEST) large = true;
    }
    this.overflowed = large;
  }

  get ratio(): Fraction {
    return { num: BigInt(this.#best[0]), den: BigInt(this.#best[1]) };
  }

  gain(u: number, slot: number, v: number): number {
    const sums = this.sums, edges = this.#edges, best = this.#best;
    const weight = sums[2 * u] + edges[2 * slot] - sums[2 * v];
    const height = sums[2 * u + 1] + edges[2 * slot + 1] - sums[2 * v + 1];
    return compareProducts(weight, best[1], height, best[0]);
  }

  extend(u: number, slot: number, v: number): boolean {
    const sums = this.sums, edges = this.#edges;
    const weight = sums[2 * u] + edges[2 * slot];
    const height = sums[2 * u + 1] + edges[2 * slot + 1];
    if (weight === sums[2 * v] && height === sums[2 * v + 1]) return false;
    if (Math.abs(weight) > LARGEST || Math.abs(height) > LARGEST) this.overflowed = true;
    sums[2 * v] = weight;
    sums[2 * v + 1] = height;
    return true;
  }

  clear(v: number): void {
    this.sums[2 * v] = this.sums[2 * v + 1] = 0;
  }

  close(u: number, slot: number): CycleVerdict {
    const weight = this.sums[2 * u] + this.#edges[2 * slot];
    const height = this.sums[2 * u + 1] + this.#edges[2 * slot + 1];
    if (height <= 0) return "token-free";
    if (compareProducts(weight, this.#best[1], height, this.#best[0]) <= 0) return "no better";
    this.#best[0] = weight;
    this.#best[1] = height;
    return "better";
  }
}

/** Path values of any size. */
export class BigValues implements PathValues {
  readonly sums: bigint[];
  readonly overflowed = false;
  ratio: Fraction;
  readonly #weight: bigint[];
  readonly #height: bigint[];

  /** `edgeAt` gives the edge in each slot. */
  constructor(nodes: number, weight: Wholes, height: Wholes, edgeAt: Int32Array, ratio: Fraction) {
    this.sums = new Array<bigint>(2 * nodes).fill(0n);
    this.#weight = Array.from(edgeAt, (edge) => BigInt(weight[edge]));
    this.#height = Array.from(edgeAt, (edge) => BigInt(height[edge]));
    this.ratio = ratio;
  }

  gain(u: number, slot: number, v: number): number {
    const left = (this.sums[2 * u] + this.#weight[slot] - this.sums[2 * v]) * this.ratio.den;
    const right = (this.sums[2 * u + 1] + this.#height[slot] - this.sums[2 * v + 1]) * this.ratio.num;
    return left > right ? 1 : left < right ? -1 : 0;
  }

  extend(u: number, slot: number, v: number): boolean {
    const { num, den } = this.#through(u, slot);
    if (num === this.sums[2 * v] && den === this.sums[2 * v + 1]) return false;
    this.sums[2 * v] = num;
    this.sums[2 * v + 1] = den;
    return true;
  }

  clear(v: number): void {
    this.sums[2 * v] = this.sums[2 * v + 1] = 0n;
  }

  close(u: number, slot: number): CycleVerdict {
    const cycle = this.#through(u, slot);
    if (cycle.den <= 0n) return "token-free";
    if (cycle.num * this.ratio.den <= this.ratio.num * cycle.den) return "no better";
    this.ratio = cycle;
    return "better";
  }

  #through(u: number, slot: number): Fraction {
    return { num: this.sums[2 * u] + this.#weight[slot], den: this.sums[2 * u + 1] + this.#height[slot] };
  }
}
