/** Draws which actors a channel joins: first a connected backbone, then channels up to the mean degree. */
import type { Random } from "../../math/random.ts";
import type { Recipe } from "./options.ts";

/** Failed draws in a row after which the graph counts as full. */
const PATIENCE = 200;

/** The actors that may get another channel at one of their ends. */
class Vacancies {
  readonly degree: Int32Array;
  readonly #actors: number[] = [];

  constructor(count: number, readonly random: Random) {
    this.degree = new Int32Array(count);
  }

  offer(actor: number): void {
    this.#actors.push(actor);
  }

  /** A random one whose degree is below `limit`. Those that have reached it are dropped for good. */
  draw(limit: number): number | undefined {
    const actors = this.#actors;
    while (actors.length > 0) {
      const i = this.random.int(0, actors.length - 1);
      if (this.degree[actors[i]] < limit) return actors[i];
      actors[i] = actors[actors.length - 1];
      actors.pop();
    }
    return undefined;
  }

  /** Offers all actors anew. */
  refill(): void {
    this.#actors.length = 0;
    this.degree.forEach((_, actor) => this.offer(actor));
  }
}

/** The producer and consumer of each channel. In an acyclic graph the producer is the earlier actor. */
export function drawStructure(recipe: Recipe, random: Random): [from: number, to: number][] {
  const { actors, degree: [least, most], acyclic, selfLoops, parallelChannels } = recipe;
  const [outputs, inputs] = [new Vacancies(actors, random), new Vacancies(actors, random)];
  const ends: [number, number][] = [];
  const joined = new Set<number>();
  const join = (from: number, to: number): boolean => {
    const allowed = from === to ? selfLoops : !acyclic || from < to;
    if (!allowed || (!parallelChannels && joined.has(from * actors + to))) return false;
    joined.add(from * actors + to);
    outputs.degree[from]++;
    inputs.degree[to]++;
    ends.push([from, to]);
    return true;
  };

  for (let actor = 0; actor < actors; actor++) {
    if (recipe.stronglyConnected) join(actor, (actor + 1) % actors);
    else if (actor > 0) {
      const producer = acyclic || random.next() < 0.5 ? outputs.draw(most) : undefined;
      const consumer = producer === undefined ? inputs.draw(most) : undefined;
      if (consumer === undefined) join(producer ?? outputs.draw(most)!, actor);
      else join(actor, consumer);
    }
    outputs.offer(actor);
    inputs.offer(actor);
  }

  const fill = (outLimit: number, inLimit: number, wanted: number) => {
    outputs.refill();
    inputs.refill();
    for (let failures = 0; ends.length < wanted && failures < PATIENCE;) {
      const [from, to] = [outputs.draw(outLimit), inputs.draw(inLimit)];
      if (from === undefined || to === undefined) return;
      failures = join(from, to) ? 0 : failures + 1;
    }
  };
  fill(least, least, Infinity);
  fill(least, most, Infinity);
  fill(most, least, Infinity);
  fill(most, most, Math.round(actors * (least + most) / 2));
  return ends;
}
