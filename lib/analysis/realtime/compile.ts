/** Checks a mapping against the rules of real-time analysis, and turns it into a {@link System}. */
import { LimitError, ModelError } from "../../base/errors.ts";
import { itemsByName } from "../../base/names.ts";
import { listOf, show } from "../../base/text.ts";
import { largest, sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import { applicationsOf } from "../../model/applications.ts";
import { isSwitchedOff, portsOf, requireClass } from "../../model/graph_queries.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { partsOf } from "../../model/platform.ts";
import type { Device } from "../../model/routes.ts";
import { actorOnType } from "../../transform/processor_type.ts";
import { requireIteration } from "../consistency/balance.ts";
import { AccessPlanner, protocolOf, requireStorage } from "./accesses.ts";
import { counted, endsOfApplications, type Program, programsOf, withBoundedBuffers } from "./programs.ts";
import {
  type Access,
  accessesOf,
  accessTime,
  INSTANT,
  type Interconnect,
  type Lane,
  type Span,
  type System,
  type Task,
  type Tile,
} from "./system.ts";
import { Ticker } from "./ticks.ts";

/** Every state has a timer per tile and a watch per application. */
const MOST_PARTS = 1000;

/** A device in use, before its times are whole ticks. */
interface Used {
  readonly index: number;
  readonly arbitration: Span;
  readonly slot: Span;
  readonly users: { readonly tile: number; readonly access: Access }[];
}

/** Builds the parts of a system, in the order of its methods. */
class Compiler {
  readonly ticker = new Ticker();
  readonly lanes: Lane[] = [];
  readonly #used = new Map<Device, Used>();
  readonly #laneOf: number[] = [];

  constructor(
    readonly mapping: MappingModel,
    readonly programs: readonly Program[],
    readonly applicationOf: readonly number[],
    readonly where: string,
  ) {}

  tiles(): Tile[] {
    return this.programs.map(({ processor: { name, scheduler, schedulerTime, pollTime }, runs, span }, tile) => {
      const roundRobin = scheduler === "round-robin";
      const groups = Map.groupBy(runs, ({ task }) => roundRobin ? this.applicationOf[task] : 0);
      const lanes = [...groups.values()].map((own) => {
        for (const { task } of own) this.#laneOf[task] = this.lanes.length;
        return this.lanes.push({ tile, runs: own, span }) - 1;
      });
      const what = () => `the software of ${show(name)}`;
      const poll = pollTime === undefined ? undefined : this.ticker.span(pollTime, what);
      return { name, lanes, roundRobin, schedule: this.ticker.span(schedulerTime, what), poll };
    });
  }

  tasks(firings: readonly bigint[]): Task[] {
    const { graph } = this.mapping;
    const planner = new AccessPlanner(this.mapping, this.where);
    return portsOf(graph).map(({ inputs, outputs }, a) => {
      const { name, time: [worst], bestTime } = actorOnType(graph.actors[a], this.#processorOf(a).type);
      const [reads, writes] = [inputs, outputs].map((ports, side) =>
        ports.filter((c) => !isSwitchedOff(graph.channels[c])).map((c) => this.#access(planner, c, side === 1))
      );
      return {
        name,
        lane: this.#laneOf[a],
        application: this.applicationOf[a],
        firings: counted(firings[a], () => `${this.where}: the number of firings of actor ${show(name)}`),
        steps: [...reads, undefined, ...writes],
        compute: this.ticker.span([bestTime?.[0] ?? worst, worst], () => `actor ${show(name)}`),
      };
    });
  }

  /** Needs the ticks settled. */
  buses(scale: bigint): Interconnect[] {
    const tileOf = new Map(this.programs.map(({ processor }, tile) => [processor.name, tile]));
    const processors = partsOf(this.mapping.platform, "processor").map(({ name }) => name);
    return [...this.#used].map(([device, { arbitration, slot, users }]) => {
      const { arbitration: policy = "fcfs", masters: given } = protocolOf(device);
      const where = `${this.where}: ${show(device.name)}`;
      const asking = new Set(users.map(({ tile }) => this.programs[tile].processor.name));
      const names = given ?? processors.filter((name) => asking.has(name) || device.connects.includes(name));
      const missing = [...asking].filter((name) => !names.includes(name)).map(show);
      if (missing.length > 0) throw new ModelError(`${where} is used by ${listOf(missing)}. List it in masters too.`);
      const masters = names.map((name) => asking.has(name) ? tileOf.get(name)! : -1);
      return policy === "tdma"
        ? { name: device.name, policy, masters, arbitration: INSTANT, slot: this.#slot(slot.hi, users, scale, where) }
        : { name: device.name, policy, masters: masters.filter((tile) => tile >= 0), arbitration, slot: 0 };
    });
  }

  #slot(given: number, users: Used["users"], scale: bigint, where: string): number {
    const lengths = users.map(({ access }) => Math.max(access.data.hi, access.check?.hi ?? 0));
    const longest = largest(lengths);
    if (given === 0 && longest === 0) {
      throw new ModelError(`${where} has only transactions of no time. Give it a slot.`);
    }
    if (given === 0 || given >= longest) return given || longest;
    const { channel, writes } = users[lengths.indexOf(longest)].access;
    throw new ModelError(
      `${where} has a TDMA slot of ${Rational.of(given, scale)}, but ${writes ? "writing" : "reading"} channel ` +
        `${show(this.mapping.graph.channels[channel].name)} takes up to ${Rational.of(longest, scale)}. ` +
        "Lengthen the slot, leave it out, or use single-beat transfers.",
    );
  }

  #processorOf(actor: number): Program["processor"] {
    return this.programs[this.lanes[this.#laneOf[actor]].tile].processor;
  }

  #access(planner: AccessPlanner, c: number, writes: boolean): Access {
    const channel = this.mapping.graph.channels[c];
    const [own, other] = writes ? [channel.from, channel.to] : [channel.to, channel.from];
    const plan = planner.plan(channel, writes, this.#processorOf(own), this.#processorOf(other));
    const what = () => `a transfer on channel ${show(channel.name)}`;
    const devices = plan.route.map((device) => this.#use(device));
    const access: Access = {
      channel: c,
      writes,
      tokens: counted((writes ? channel.produce : channel.consume)[0], () => `${this.where}: the size of ${what()}`),
      peer: this.#laneOf[other],
      route: devices.map(({ index }) => index),
      driver: this.ticker.span(plan.driver, what),
      check: plan.check === undefined ? undefined : this.ticker.span(plan.check, what),
      prepare: this.ticker.span(plan.prepare, what),
      beats: counted(plan.beats, () => `${this.where}: the number of words in ${what()}`),
      data: this.ticker.span(plan.data, what),
    };
    for (const { users } of devices) users.push({ tile: this.lanes[this.#laneOf[own]].tile, access });
    return access;
  }

  #use(device: Device): Used {
    // Reads and writes are routed on copies of the platform, so a device is known by its name.
    for (const [known, used] of this.#used) if (known.name === device.name) return used;
    const [arbitration, slot] = [protocolOf(device).arbitrationTime, protocolOf(device).slot]
      .map((delay) => this.ticker.span(delay, () => `the arbiter of ${show(device.name)}`));
    return this.#used.set(device, { index: this.#used.size, arbitration, slot, users: [] }).get(device)!;
  }
}

function warningsOf({ graph, platform, orders, storage, places }: MappingModel, listed: readonly string[]): string[] {
  const parts = itemsByName(platform.parts);
  const about = (names: readonly string[], sentence: (names: string) => string) =>
    names.length > 0 ? [sentence(listOf(names.map(show), 4))] : [];
  const types = new Map(partsOf(platform, "processor").map(({ name, type }) => [name, type]));
  const retyped = graph.actors.filter((actor) =>
    actor.bestTime && !actorOnType(actor, types.get(places.get(actor.name) ?? "")).bestTime
  );
  const unbounded = graph.channels.filter(({ capacity }) => capacity === undefined);
  return [
    ...about(
      unbounded.map(({ name }) => name),
      (names) => `No capacity was given for ${names}, so each holds one iteration.`,
    ),
    ...about(listed, (names) => `No order was given for ${names}, so the list scheduler chose.`),
    ...about(
      [...orders.keys()].filter((name) => parts.get(name)?.kind !== "processor"),
      (names) => `The order of ${names} is set aside: the arbiter decides.`,
    ),
    ...about(
      [...storage.keys()].filter((name) => storage.get(name)?.address !== undefined),
      (names) => `The address of ${names} is set aside: no two buffers overlap.`,
    ),
    ...about(
      retyped.map(({ name }) => name),
      (names) => `The bestTime of ${names} is for another type of processor, so its time counts as fixed.`,
    ),
  ];
}

/** An application that could repeat in no time would stop the clock for all others. */
function requireTimeToPass({ applications, tasks, lanes, tiles }: System, where: string): void {
  const least = (task: Task) =>
    tiles[lanes[task.lane].tile].schedule.lo + task.compute.lo + sum(accessesOf(task).map((a) => accessTime(a, "lo")));
  const timed = new Set(tasks.filter((task) => least(task) > 0).map(({ application }) => application));
  const instant = applications.find(({ trigger }, i) => !trigger && !timed.has(i));
  if (!instant) return;
  throw new ModelError(
    `${where}: an iteration of ${show(instant.name)} can take no time at all. ` +
      "Give one of its actors a best-case time above 0, or give it a trigger().",
  );
}

/** The system of a mapping. Throws if the mapping is incomplete, or breaks a rule. */
export function compile(given: MappingModel, where: string): System {
  requireClass(given.graph, "sdf", where, "Make each cycle of phases one firing.");
  const { firings } = requireIteration(given.graph, where);
  const mapping = { ...given, graph: withBoundedBuffers(given.graph, firings, where) };
  // An order with a prefix rules the whole design out, so the user hears of that first.
  if (mapping.orders.values().every(({ prefix }) => prefix.length === 0)) requireStorage(mapping, where);
  const { programs, listed } = programsOf(mapping, where);
  const [named, applicationOf] = [applicationsOf(mapping), new Array<number>(firings.length)];
  if (Math.max(named.length, programs.length) > MOST_PARTS) {
    throw new LimitError(
      `${where}: there are ${named.length} applications on ${programs.length} processors, and the limit is ${MOST_PARTS} of each. Use isolate().`,
    );
  }
  named.forEach(({ actors }, i) => actors.forEach((a) => applicationOf[a] = i));
  const compiler = new Compiler(mapping, programs, applicationOf, where);
  const [tiles, tasks] = [compiler.tiles(), compiler.tasks(firings)];
  const applications = endsOfApplications(mapping.graph, named, firings, where).map((ends, i) => {
    const { name, trigger } = named[i];
    const latest = trigger && Rational.from(trigger.period).add(trigger.jitter);
    return {
      name,
      ...ends,
      trigger: latest && compiler.ticker.span([trigger.period, latest], () => `the trigger of ${show(name)}`),
    };
  });
  const { scale, fixed } = compiler.ticker.settle(where);
  const fifos = mapping.graph.channels.map(({ name, from, tokens, capacity }) => ({
    name,
    application: applicationOf[from],
    tokens,
    capacity: capacity!,
  }));
  const [{ lanes }, buses, warnings] = [compiler, compiler.buses(scale), warningsOf(given, listed)];
  const system = { mapping, tasks, lanes, tiles, buses, fifos, applications, scale, fixed, warnings };
  requireTimeToPass(system, where);
  return system;
}
