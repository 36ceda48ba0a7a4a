/** The iteration of a resource-aware graph: it restores every channel and every pool. */
import { ModelError } from "../../base/errors.ts";
import { indexByName } from "../../base/names.ts";
import { listOf, show } from "../../base/text.ts";
import { weakComponents } from "../../math/digraph.ts";
import { bigGcd, bigSum, type Count, toCount } from "../../math/integer.ts";
import { isSwitchedOff, keyedByName, topology } from "../../model/graph_queries.ts";
import type { Pool, ResourceModel } from "../../model/resources.ts";
import { balance } from "../consistency/balance.ts";
import { consistency, type ConsistencyData } from "../consistency/consistency.ts";

/** A pool that an iteration does not restore. */
export interface Imbalance {
  /** The pool's name. */
  readonly pool: string;
  /** Units that one iteration of the graph claims. */
  readonly claimed: Count;
  /** Units that it releases. */
  readonly released: Count;
}

/** The answer to the consistency question. */
export interface ResourceConsistencyData extends ConsistencyData {
  readonly unbalanced: Imbalance | null;
}

/** Repetitions, and the parts of the graph that may still be scaled apart from each other. */
class Parts {
  readonly #position: Map<string, number>;
  readonly #part: Int32Array;

  constructor({ graph }: ResourceModel, readonly repetitions: bigint[]) {
    this.#position = indexByName(graph.actors);
    this.#part = weakComponents(topology({ ...graph, channels: graph.channels.filter((c) => !isSwitchedOff(c)) }))
      .component;
  }

  /** The units per iteration. */
  total(amounts: Pool["claim"]): bigint {
    return bigSum([...amounts].map(([actor, amount]) => this.repetitions[this.#position.get(actor)!] * BigInt(amount)));
  }

  /** Claims less releases, for each part in which they differ. */
  surpluses({ claim, release }: Pool): [part: number, surplus: bigint][] {
    const surplus = new Map<number, bigint>();
    for (const [amounts, sign] of [[claim, 1n], [release, -1n]] as const) {
      for (const [actor, amount] of amounts) {
        const a = this.#position.get(actor)!;
        surplus.set(this.#part[a], (surplus.get(this.#part[a]) ?? 0n) + sign * this.repetitions[a] * BigInt(amount));
      }
    }
    return [...surplus].filter(([, amount]) => amount !== 0n);
  }

  /** If the pool carries units from one part to one other, scales the two until it balances, and joins them. */
  tie(pool: Pool): boolean {
    const surpluses = this.surpluses(pool).sort(([, x], [, y]) => x > y ? -1 : 1);
    if (surpluses.length !== 2) return false;
    const [[claimer, claimed], [releaser, released]] = surpluses;
    if (claimed < 0n || released > 0n) return false;
    const divisor = bigGcd(claimed, released);
    this.#part.forEach((part, a) => {
      if (part !== claimer && part !== releaser) return;
      this.repetitions[a] *= (part === claimer ? -released : claimed) / divisor;
      this.#part[a] = claimer;
    });
    return true;
  }
}

/** The repetitions or an unbalanced pool; `undefined` if the channels alone are inconsistent. */
function solve(model: ResourceModel, where: string): bigint[] | Imbalance | undefined {
  const solved = balance(model.graph);
  if ("conflict" in solved) return undefined;
  const parts = new Parts(model, [...solved.iteration.firings]);
  while (model.pools.some((pool) => parts.tie(pool)));
  const uneven = model.pools.filter(({ claim, release }) => parts.total(claim) !== parts.total(release));
  if (uneven.length === 0) return parts.repetitions;
  const pool = uneven.find((pool) => new Set(parts.surpluses(pool).map(([, amount]) => amount > 0n)).size === 1);
  if (!pool) {
    throw new ModelError(
      `${where}: pool ${show(uneven[0].name)} passes units between three or more unconnected parts of the graph, ` +
        `which leaves their rates open. Join the parts with channels.`,
    );
  }
  return { pool: pool.name, claimed: toCount(parts.total(pool.claim)), released: toCount(parts.total(pool.release)) };
}

/** The repetitions, or `undefined` if the channels are inconsistent. An unbalanced pool is an error. */
export function requireBalancedPools(model: ResourceModel, where: string): bigint[] | undefined {
  const solved = solve(model, where);
  if (solved === undefined || Array.isArray(solved)) return solved;
  const { claim, release } = model.pools.find(({ name }) => name === solved.pool)!;
  const users = (amounts: Pool["claim"]) => listOf([...amounts.keys()].map(show)) || "no actor";
  throw new ModelError(
    `${where}: pool ${show(solved.pool)} is unbalanced: an iteration claims ${solved.claimed} (by ${users(claim)}) ` +
      `but releases ${solved.released} (by ${
        users(release)
      }). Correct a claim or a release, so that the two are equal.`,
  );
}

/** The least repetitions that restore all channels and pools, or what rules them out. */
export function resourceConsistency(model: ResourceModel, where: string): ResourceConsistencyData {
  const plain = { ...consistency(model.graph), semantics: "an iteration restores every channel and every pool" };
  const solved = solve(model, where);
  if (solved === undefined) return { ...plain, unbalanced: null };
  if (!Array.isArray(solved)) {
    return { ...plain, consistent: false, repetitions: null, cycles: null, repetitionSum: null, unbalanced: solved };
  }
  const repetitions = keyedByName(model.graph.actors, (_, a) => toCount(solved[a]));
  return { ...plain, repetitions, cycles: repetitions, repetitionSum: toCount(bigSum(solved)), unbalanced: null };
}
