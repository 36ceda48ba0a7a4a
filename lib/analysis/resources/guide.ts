/**
 * Keeps a narrow search out of deadlock, as the banker's algorithm does. An iteration in a known order leaves each pool
 * some slack. While the firings that ran ahead of that order keep no more than the slack, the order can still finish.
 */
import { type Net, slackOf } from "./net.ts";

/** How far an execution has got along the order. */
export interface Progress {
  /** The first position of the repeated order that has not fired. */
  readonly position: number;
  /** Per pool, the units kept by the firings after that position. */
  readonly ahead: readonly number[];
}

/** An order of one iteration, to measure executions against. */
export class Guide {
  readonly start: Progress;
  readonly #order: readonly number[];
  readonly #slack: readonly number[];
  /** Per actor, the positions of its firings. */
  readonly #positions: number[][];

  /** Without an order it only counts iterations, and takes every firing to be safe. */
  constructor(readonly net: Net, order: readonly number[] | undefined) {
    this.#order = order ?? net.repetitions.flatMap((count, actor) => new Array<number>(count).fill(actor));
    this.#slack = order ? slackOf(net, order).slice(net.firstPool) : net.pools.map(() => Infinity);
    this.#positions = net.repetitions.map(() => []);
    this.#order.forEach((actor, position) => this.#positions[actor].push(position));
    this.start = { position: 0, ahead: net.pools.map(() => 0) };
  }

  /** The position of the actor's firing number `count`, from 0. */
  positionOf(actor: number, count: number): number {
    const own = this.#positions[actor];
    return Math.floor(count / own.length) * this.#order.length + own[count % own.length];
  }

  /** Whether the order is sure to finish after a firing of the actor. */
  isSafe({ position, ahead }: Progress, actor: number): boolean {
    for (let p = 0; p < ahead.length; p++) if (ahead[p] > this.#slack[p]) return false;
    if (actor === this.#order[position % this.#order.length]) return true;
    const { keeps, firstPool } = this.net;
    return keeps[actor].every(({ place, amount }) =>
      ahead[place - firstPool] + amount <= this.#slack[place - firstPool]
    );
  }

  /** The progress after a firing of the actor, which `counts` includes. */
  after(progress: Progress, actor: number, counts: readonly number[]): Progress {
    const { keeps, firstPool } = this.net;
    const ahead = progress.ahead.slice();
    for (const { place, amount } of keeps[actor]) ahead[place - firstPool] += amount;
    for (let { position } = progress;; position++) {
      const next = this.#order[position % this.#order.length];
      if (this.positionOf(next, counts[next]) === position) return { position, ahead };
      for (const { place, amount } of keeps[next]) ahead[place - firstPool] -= amount;
    }
  }
}
