/** A system of tiles and buses as timed automata, with the queries of Fakih (2016, sections 5.3 and 7.1). */
import { accessesOf, INSTANT, type Span, type System } from "../../analysis/realtime/system.ts";
import { show } from "../../base/text.ts";
import { largest, sum } from "../../math/integer.ts";
import { comment, identifierSupply, LARGEST_TIME, literal, type Query } from "./automata.ts";
import type { SchedulingAutomata } from "./scheduling.ts";
import { FUNCTIONS, TEMPLATES } from "./shared_bus_templates.ts";

/** The size that the thesis's templates would have, by its equations 5.1 to 5.5. */
export interface AutomataSizes {
  /** With an automaton per actor and FIFO; with FIFOs as counters; and with one automaton per tile. */
  readonly automata: { readonly plain: number; readonly folded: number; readonly merged: number };
  /** The synchronisation channels of the first two. */
  readonly channels: { readonly plain: number; readonly folded: number };
}

/** Counts one observer, as the thesis does. */
export function automataSizes(
  { tiles: { length: T }, tasks, fifos, buses: { length: I }, applications }: System,
): AutomataSizes {
  const [A, P, E] = [
    tasks.length,
    sum(tasks.map((task) => accessesOf(task).length)),
    applications.filter((one) => one.trigger).length,
  ];
  const channels = P * (A * T + T * I) + 2 * T * I + 5 * A + E;
  return {
    automata: { plain: 2 * T + A + fifos.length + I + E + 1, folded: 2 * T + A + I + E + 1, merged: T + I + E + 1 },
    channels: { plain: channels + 2 * A * P + 2 * A + 2 * T, folded: channels },
  };
}

const POLICIES = ["fcfs", "round-robin", "fixed-priority", "tdma"];

/** An array with one spare entry, since none may be empty and a lane can stand just past the last step. */
function array(kind: "const num" | "num", name: string, values: readonly (number | boolean)[]): string {
  const entries = [...values, 0].map((value) => literal(Number(value), LARGEST_TIME, `An entry of ${name}`));
  return `${kind} ${name}[${entries.length}] = { ${entries.join(", ")} };`;
}

function offsets(lengths: readonly number[]): number[] {
  let total = 0;
  return [0, ...lengths.map((length) => total += length)];
}

function tables({ tiles, lanes, tasks, buses, fifos, applications }: System): string[] {
  const steps = tasks.flatMap((task) => task.steps.map((access) => ({ access, data: access?.data ?? task.compute })));
  const accesses = steps.map(({ access }) => access);
  const hops = largest(accesses.map((access) => access?.route.length ?? 0), 1);
  for (const access of accesses) {
    if (access) literal(access.tokens * access.beats, LARGEST_TIME, "A rate times its words");
  }
  const runs = lanes.flatMap((lane) => lane.runs);
  const counts = {
    FIRST_LANE: offsets(tiles.map((tile) => tile.lanes.length)),
    ROUND_ROBIN: tiles.map((tile) => tile.roundRobin),
    FIRST_RUN: offsets(lanes.map((lane) => lane.runs.length)),
    RUN_TASK: runs.map((run) => run.task),
    RUN_COUNT: runs.map((run) => run.count),
    APP: tasks.map((task) => task.application),
    FIRINGS: tasks.map((task) => task.firings),
    FIRST_STEP: offsets(tasks.map((task) => task.steps.length)),
    CHANNEL: accesses.map((access) => access?.channel ?? -1),
    WRITES: accesses.map((access) => access?.writes ?? 0),
    RATE: accesses.map((access) => access?.tokens ?? 0),
    BEATS: accesses.map((access) => access?.beats ?? 0),
    CHECKS: accesses.map((access) => access?.check !== undefined),
    HOPS: accesses.map((access) => access?.route.length ?? 0),
    ROUTE: accesses.flatMap((access) => Array.from({ length: hops }, (_, hop) => access?.route[hop] ?? 0)),
    CAPACITY: fifos.map((fifo) => fifo.capacity),
    POLICY: buses.map((bus) => POLICIES.indexOf(bus.policy)),
    MASTERS: buses.map((bus) => bus.masters.length),
    RANK: buses.flatMap((bus) => tiles.map((_, tile) => bus.masters.indexOf(tile))),
    SLOT: buses.map((bus) => bus.slot),
    SOURCE: applications.map((one) => one.source),
    SINK: applications.map((one) => one.sink),
  };
  const spans: Record<string, (Span | undefined)[]> = {
    SCHEDULE: tiles.map((tile) => tile.schedule),
    POLL: tiles.map((tile) => tile.poll),
    DRIVER: accesses.map((access) => access?.driver),
    CHECK: accesses.map((access) => access?.check),
    PREPARE: accesses.map((access) => access?.prepare),
    DATA: steps.map((step) => step.data),
    ARBITRATION: buses.map((bus) => bus.arbitration),
    RELEASE: applications.map((one) => one.trigger),
  };
  return [
    `const num TILES = ${tiles.length};`,
    `const num MOST_HOPS = ${hops};`,
    ...Object.entries(counts).map(([name, values]) => array("const num", name, values)),
    ...Object.entries(spans).flatMap(([name, all]) =>
      (["lo", "hi"] as const).map((end) =>
        array("const num", `${name}_${end.toUpperCase()}`, all.map((span) => (span ?? INSTANT)[end]))
      )
    ),
  ];
}

function variables({ tiles, lanes, tasks, buses, fifos, applications }: System): string[] {
  const zeros = (names: string, length: number) =>
    names.split(" ").map((name) => array("num", name, new Array(length).fill(0)));
  return [
    ...zeros("turn beat held lo hi", tiles.length),
    ...zeros("run repeats done active attempts", lanes.length),
    ...zeros("fired", tasks.length),
    ...zeros("waiting pointer overtaken", buses.length),
    ...zeros("queue", buses.length * tiles.length),
    ...zeros("pending missed underWay ahead", applications.length),
    array("num", "owner", buses.map(() => -1)),
    array("num", "tokens", fifos.map((fifo) => fifo.tokens)),
    `clock wheel[${buses.length + 1}];`,
    `broadcast chan begun[${applications.length + 1}], completed[${applications.length + 1}];`,
    "urgent broadcast chan go;",
  ];
}

/** The names of the processes, by position. */
type Names = Readonly<Record<"tile" | "bus" | "trigger" | "period" | "latency", readonly string[]>>;

/** Pairs of actors are many, so only those of the first few are asked about. */
const MOST_PAIRED = 12;

function queriesOf(
  { applications, tasks, lanes, tiles, buses, fifos }: System,
  names: Names,
  attempts: boolean,
): Query[] {
  const ask = (formula: string, comment: string): Query => ({ formula, comment });
  const at = (a: number, location: string) => {
    const { tile } = lanes[tasks[a].lane];
    return `${names.tile[tile]}.${location} && taskOn(${tile}) == ${a}`;
  };
  const paired = [...tasks.keys()].slice(0, MOST_PAIRED);
  return [
    ask("A[] not deadlock", "The automata never stop. Polling hides a deadlock of the actors from this query."),
    ...applications.flatMap(({ name, source, sink }, i) => [
      ...(["period", "latency"] as const).flatMap((metric) =>
        [["sup", "worst"], ["inf", "best"]].map(([bound, side]) =>
          ask(`${bound}{${names[metric][i]}.Finish}: ${names[metric][i]}.x`, `The ${side} ${metric} of ${show(name)}.`)
        )
      ),
      ask(`(${at(source, "Finish")}) --> (${at(sink, "Finish")})`, `${show(name)} keeps making progress.`),
      ask(
        `A[] ${names.period[i]}.Finish imply (${
          fifos.flatMap((fifo, c) => fifo.application === i ? [`tokens[${c}] == ${fifo.tokens}`] : []).join(" && ") ||
          "true"
        })`,
        `Each completion of ${show(name)} restores its tokens.`,
      ),
      ask(`A[] missed[${i}] == 0`, `No release of ${show(name)} is lost.`),
    ]),
    ...buses.flatMap(({ name, policy }, b) => [
      ask(`sup: waiting[${b}]`, `The longest queue of ${show(name)}.`),
      ask(`E<> owner[${b}] >= 0 && waiting[${b}] > 0`, `A request can wait for another on ${show(name)}.`),
      ...policy === "fixed-priority"
        ? [ask(`E<> overtaken[${b}] == 1`, `Must fail: a lower priority wins ${show(name)}.`)]
        : [],
    ]),
    ...tiles.map(({ name }, t) =>
      ask(`${names.tile[t]}.Wait --> ${names.tile[t]}.Granted`, `Every request of ${show(name)} is served.`)
    ),
    ...fifos.map(({ name }, c) => ask(`sup: tokens[${c}]`, `The most tokens in ${show(name)}.`)),
    ...tasks.flatMap(({ name, lane }, a) => [
      ask(`A<> ${at(a, "Finish")}`, `${show(name)} fires.`),
      ...(attempts ? ["sup", "inf"] : []).map((bound) =>
        ask(`${bound}{${at(a, "Finish")}}: attempts[${lane}]`, `The attempts in a firing of ${show(name)}.`)
      ),
    ]),
    ...paired.flatMap((a) =>
      paired.filter((b) => b > a && lanes[tasks[a].lane].tile !== lanes[tasks[b].lane].tile)
        .map((b) =>
          ask(
            `E<> ${at(a, "Compute")} && ${at(b, "Compute")}`,
            `${show(tasks[a].name)} and ${show(tasks[b].name)} can compute together.`,
          )
        )
    ),
  ];
}

/** The automata of a system. With `attempts` they count attempts, which makes them infinite if an actor polls for ever. */
export function sharedBusAutomata(system: System, attempts: boolean): SchedulingAutomata {
  const { tiles, buses, applications, scale } = system;
  const identifier = identifierSupply();
  const named = (prefix: string, items: readonly { readonly name: string }[]) =>
    items.map(({ name }) => identifier(prefix, name));
  const [trigger, period, latency] = ["trigger", "period", "latency"].map((prefix) => named(prefix, applications));
  const names = { tile: named("tile", tiles), bus: named("bus", buses), trigger, period, latency };
  const process = (name: string, template: string, id: number, meaning: string) => ({
    name,
    template,
    args: [id],
    meaning,
  });
  const processes = [
    ...tiles.map(({ name }, t) => process(names.tile[t], "Tile", t, `processor ${name}`)),
    ...buses.map(({ name, slot }, b) => process(names.bus[b], slot > 0 ? "TdmaBus" : "Bus", b, `bus ${name}`)),
    ...applications.flatMap(({ name, trigger: releases }, i) => [
      ...releases ? [process(trigger[i], "Trigger", i, `the trigger of ${name}`)] : [],
      process(period[i], "PeriodObserver", i, `the period of ${name}`),
      process(latency[i], "LatencyObserver", i, `the latency of ${name}`),
    ]),
  ];
  const unit = scale === 1n ? [] : [`Clocks count ${scale} ticks per time unit.`];
  return {
    declarations: [
      ...[system.mapping.graph.name, ...unit].map(comment),
      `typedef int[-${LARGEST_TIME}, ${LARGEST_TIME}] num;`,
      `const num COUNTS_ATTEMPTS = ${Number(attempts)};`,
      ...tables(system),
      ...variables(system),
      FUNCTIONS,
    ],
    templates: TEMPLATES,
    processes,
    queries: queriesOf(system, names, attempts),
    legend: processes.map(({ name, meaning }) => ({ identifier: name, meaning })),
    warnings: [...system.warnings, ...unit],
  };
}
