/** Whether some order of firings goes on for ever. Actors compete for pools, so other orders may still deadlock. */
import type { Outcome } from "../../base/outcome.ts";
import type { Budget } from "../../math/budget.ts";
import { strongComponents } from "../../math/digraph.ts";
import { topology } from "../../model/graph_queries.ts";
import { isLive } from "../liveness/liveness.ts";
import { type Net, relaxedGraph } from "./net.ts";

/** What an actor lacks where an order ends. */
export interface Shortage {
  /** The actor that waits. */
  readonly actor: string;
  /** Whether it waits for a pool, or for tokens or room on a channel. */
  readonly kind: "pool" | "channel";
  /** The name of that pool or channel. */
  readonly name: string;
  /** The units or tokens that are missing. */
  readonly missing: number;
}

/** Actors that fire once, and actors that then fire again and again. */
export interface Order<Actor = number> {
  /** Empty unless iterations have to overlap. */
  readonly prefix: readonly Actor[];
  /** Whole iterations. */
  readonly cycle: readonly Actor[];
}

/** An order that goes on for ever, or where the longest order that was tried ends. */
export interface Verdict {
  readonly status: "live" | "deadlock" | "unknown";
  readonly order: Order | null;
  readonly shortages: readonly Shortage[];
}

/** The answer to the liveness question. */
export interface ResourceLivenessData extends Outcome {
  readonly status: Verdict["status"] | "inconsistent";
  readonly order: Order<string> | null;
  readonly shortages: readonly Shortage[];
}

/** By how many iterations an actor may lead in the successive searches. */
const OVERLAPS = [1, 2, 4, 8];

interface Frame {
  readonly actor: number;
  /** The choices that are still to try in its place, the best last. */
  readonly others: number[];
  /** Whether the firing completed an iteration. */
  readonly lapped: boolean;
}

/** A depth-first search over firing counts, which are taken modulo whole iterations. */
class OrderSearch {
  shortages: Shortage[] = [];
  readonly #tokens: number[];
  readonly #counts: number[];
  readonly #path: Frame[] = [];
  readonly #dead = new Set<string>();
  /** The length of the path at the start of each of its iterations, by the counts there. */
  readonly #starts = new Map<string, number>();
  readonly #downstreamFirst: number[];
  /** How many actors have not finished the current iteration. */
  #behind: number;
  #deepest = -1;
  readonly #seen = { lap: false, heldBack: false, releaserAtLimit: false };

  constructor(readonly net: Net, readonly overlap: number) {
    this.#tokens = net.places.map(({ tokens }) => tokens);
    this.#counts = net.repetitions.map(() => 0);
    this.#behind = this.#counts.length;
    const { graph } = net.model;
    const forward = graph.channels.filter(({ tokens, consume }) => tokens < consume[0]);
    const { component } = strongComponents(topology({ ...graph, channels: forward }));
    this.#downstreamFirst = [...this.#counts.keys()].sort((a, b) => component[b] - component[a]);
    this.#starts.set(this.#counts.join(), 0);
  }

  /**
   * After a search without success: whether a longer lead cannot help either. Firings beyond the lead can be left out
   * of any order that completes the first iteration, unless they free units.
   */
  get provesDeadlock(): boolean {
    return !this.#seen.heldBack || !(this.#seen.lap || this.#seen.releaserAtLimit);
  }

  /** An order, `null` if there is none, or `undefined` after `mostDead` dead ends or the budget. */
  run(mostDead: number, budget: Budget): Order | null | undefined {
    const path = this.#path;
    for (let choices = this.#choices(budget); !budget.tick();) {
      if (choices.length === 0) {
        if (path.length === 0) return null;
        if (this.#dead.size >= mostDead) return undefined;
        budget.tick(this.#counts.length >> 2);
        choices = this.#retreat();
        continue;
      }
      const lapped = this.#advance(choices);
      const key = lapped || this.#dead.size > 0 ? this.#counts.join() : "";
      const start = lapped ? this.#starts.get(key) : undefined;
      if (start !== undefined) {
        const actors = path.map(({ actor }) => actor);
        return { prefix: actors.slice(0, start), cycle: actors.slice(start) };
      }
      if (lapped) this.#starts.set(key, path.length);
      choices = this.#dead.has(key) ? [] : this.#choices(budget);
    }
    return undefined;
  }

  #advance(choices: number[]): boolean {
    const actor = choices.pop()!;
    this.#move(actor, 1);
    const lapped = this.#behind === 0;
    if (lapped) this.#shift(-1);
    this.#seen.lap ||= lapped;
    this.#path.push({ actor, others: choices, lapped });
    return lapped;
  }

  #retreat(): number[] {
    const key = this.#counts.join();
    this.#dead.add(key);
    const { actor, others, lapped } = this.#path.pop()!;
    if (lapped) {
      this.#starts.delete(key);
      this.#shift(1);
    }
    this.#move(actor, -1);
    return others;
  }

  #move(actor: number, sign: number): void {
    const { takes, gives, repetitions, frees } = this.net;
    for (const { place, amount } of takes[actor]) this.#tokens[place] -= sign * amount;
    for (const { place, amount } of gives[actor]) this.#tokens[place] += sign * amount;
    const count = this.#counts[actor] += sign;
    if (count === repetitions[actor] - Number(sign < 0)) this.#behind -= sign;
    this.#seen.releaserAtLimit ||= frees[actor] && count === this.overlap * repetitions[actor];
  }

  #shift(iterations: number): void {
    this.#behind = 0;
    this.net.repetitions.forEach((q, a) => this.#behind += Number((this.#counts[a] += iterations * q) < q));
  }

  #enabled(actor: number): boolean {
    for (const { place, amount } of this.net.takes[actor]) if (this.#tokens[place] < amount) return false;
    const within = this.#counts[actor] < this.overlap * this.net.repetitions[actor];
    this.#seen.heldBack ||= !within;
    return within;
  }

  /** Whether every channel that the actor writes has enough for its reader already. */
  #canWait(actor: number): boolean {
    const { gives, takes, places } = this.net;
    const outputs = gives[actor].filter(({ place }) =>
      places[place].kind === "channel" && places[place].reader !== actor
    );
    const full = ({ place }: { place: number }) =>
      this.#tokens[place] >= takes[places[place].reader].find((use) => use.place === place)!.amount;
    return outputs.length > 0 && outputs.every(full);
  }

  /** A firing that lowers no shared pool disables no other, so it is the only choice. Otherwise lean ones come first. */
  #choices(budget: Budget): number[] {
    const { keeps, gives, places, repetitions } = this.net;
    const last = this.#path.at(-1)?.actor;
    for (const { place } of last === undefined ? [] : gives[last]) {
      const { reader, kind } = places[place];
      if (kind === "channel" && keeps[reader].length === 0 && this.#enabled(reader)) return [reader];
    }
    budget.tick(repetitions.length >> 2);
    const [needed, early]: number[][] = [[], []];
    for (const actor of this.#downstreamFirst) {
      if (!this.#enabled(actor)) continue;
      if (keeps[actor].length === 0) return [actor];
      (this.#canWait(actor) ? early : needed).push(actor);
    }
    if (needed.length + early.length === 0 && this.#path.length > this.#deepest) this.#noteShortages();
    return needed.concat(early).reverse();
  }

  /** The actors that lack only units of a pool; if there are none, those that lack tokens. */
  #noteShortages(): void {
    const { takes, places, repetitions, model } = this.net;
    const lacks = takes.map((uses, a) =>
      uses.filter(({ place, amount }) => this.#counts[a] < repetitions[a] && this.#tokens[place] < amount)
        .map(({ place, amount }): Shortage => ({
          actor: model.graph.actors[a].name,
          kind: places[place].kind === "pool" ? "pool" : "channel",
          name: places[place].name,
          missing: amount - this.#tokens[place],
        }))
    );
    const ofPools = lacks.filter((own) => own.every(({ kind }) => kind === "pool")).flat();
    this.shortages = ofPools.length > 0 ? ofPools : lacks.flat();
    this.#deepest = this.#path.length;
  }
}

/** Looks for an order without overlap of iterations, and then with more and more. `mostDead` bounds the backtracking. */
export function findOrder(net: Net, mostDead: number, budget: Budget): Verdict {
  if (net.firings === 0) return { status: "live", order: { prefix: [], cycle: [] }, shortages: [] };
  let shortages: Shortage[] = [];
  for (const overlap of OVERLAPS) {
    const search = new OrderSearch(net, overlap);
    const order = search.run(mostDead, budget);
    if (order) return { status: "live", order, shortages: [] };
    if (overlap === 1) shortages = search.shortages;
    const proven = order === null && search.provesDeadlock;
    if (proven || (overlap === 1 && isLive(relaxedGraph(net.model), budget) === false)) {
      return { status: "deadlock", order: null, shortages };
    }
    if (order === undefined) break;
  }
  return { status: "unknown", order: null, shortages };
}

/** The verdict with its evidence. Without a net, the channels are inconsistent. */
export function resourceLiveness(net: Net | undefined, stateLimit: number, budget: Budget): ResourceLivenessData {
  const exact = { guarantee: "exact", complete: true, semantics: "some order of firings goes on for ever" } as const;
  if (!net) return { ...exact, status: "inconsistent", order: null, shortages: [] };
  const { status, order, shortages } = findOrder(net, stateLimit, budget);
  const named = (actors: readonly number[]) => actors.map((a) => net.model.graph.actors[a].name);
  return {
    ...exact,
    ...status === "unknown" && { guarantee: "heuristic", complete: false },
    status,
    order: order && { prefix: named(order.prefix), cycle: named(order.cycle) },
    shortages,
  };
}
