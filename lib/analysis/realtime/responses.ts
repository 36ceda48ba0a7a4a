/** Closed-form response times of buses and tiles (Fakih 2016, equations 2.1 to 2.6). All in ticks; `Infinity` if none holds. */
import { largest, sum } from "../../math/integer.ts";
import { type Access, accessesOf, accessTime, type Span, type System, type Task } from "./system.ts";

/** Bounds that hold in every run, whatever the others do. */
export class Responses {
  /** Per bus, the accesses of each tile that uses it. */
  readonly users: Map<number, Access[]>[];
  readonly #waits: Map<number, number>[];
  readonly #turns: number[] = [];

  constructor(readonly system: System) {
    this.users = system.buses.map(() => new Map());
    this.#waits = system.buses.map(() => new Map());
    for (const task of system.tasks) {
      for (const access of accessesOf(task)) {
        for (const bus of access.route) {
          const [tile, users] = [this.tileOf(task), this.users[bus]];
          (users.get(tile) ?? users.set(tile, []).get(tile)!).push(access);
        }
      }
    }
  }

  /** The tile that a task runs on. */
  tileOf({ lane }: Task): number {
    return this.system.lanes[lane].tile;
  }

  /** The longest transaction of a tile on a bus. */
  longest(bus: number, tile: number): number {
    return largest(this.users[bus].get(tile)!.map(({ check, data }) => Math.max(check?.hi ?? 0, data.hi)));
  }

  /** The longest time from a tile's request for a bus to the grant. */
  wait(bus: number, tile: number): number {
    const known = this.#waits[bus];
    if (known.has(tile)) return known.get(tile)!;
    // Buses that wait for each other have no bound.
    known.set(tile, Infinity);
    const { policy, masters, arbitration, slot } = this.system.buses[bus];
    const others = () => masters.filter((other) => other !== tile).map((other) => this.#hold(bus, other));
    const wait = policy === "tdma"
      ? (masters.length - 1) * slot + this.longest(bus, tile)
      : policy !== "fixed-priority"
      ? sum(others()) + masters.length * arbitration.hi
      : masters[0] === tile
      ? largest(others(), 0) + arbitration.hi
      : Infinity;
    return known.set(tile, wait).get(tile)!;
  }

  /** One successful attempt at a port, with its waits for buses. */
  attempt(access: Access, tile: number): number {
    const waits = sum(access.route.map((bus) => this.wait(bus, tile)));
    return accessTime(access, "hi") + (access.beats + (access.check ? 1 : 0)) * waits;
  }

  /** A firing that never blocks, from the scheduler's start. */
  firing(task: Task): number {
    const tile = this.tileOf(task);
    return this.system.tiles[tile].schedule.hi + task.compute.hi +
      sum(accessesOf(task).map((a) => this.attempt(a, tile)));
  }

  /** The time for which round-robin keeps a lane from its tile: one turn of each other lane. */
  round(lane: number): number {
    const { lanes, tiles } = this.system;
    return sum(tiles[lanes[lane].tile].lanes.filter((other) => other !== lane).map((other) => this.#turn(other)));
  }

  /** The trigger that a task waits for. */
  triggerOf(task: Task): Span | undefined {
    const { source, trigger } = this.system.applications[task.application];
    return this.system.tasks[source] === task ? trigger : undefined;
  }

  #turn(lane: number): number {
    const { lanes, tasks, tiles } = this.system;
    return this.#turns[lane] ??= (tiles[lanes[lane].tile].poll?.hi ?? 0) +
      largest(lanes[lane].runs.map(({ task }) => this.firing(tasks[task]) + (this.triggerOf(tasks[task])?.hi ?? 0)));
  }

  /** The longest that a tile keeps a bus, which includes its waits further along the route. */
  #hold(bus: number, tile: number): number {
    return largest(
      this.users[bus].get(tile)!.map(({ route, check, data }) =>
        sum(route.slice(route.indexOf(bus) + 1).map((next) => this.wait(next, tile))) +
        Math.max(check?.hi ?? 0, data.hi)
      ),
    );
  }
}
