/** A graph on processors as timed automata, after Ahmad et al. (2014): one for the graph, and one per processor. */
import { requireIteration } from "../../analysis/consistency/balance.ts";
import { type Eligibility, type Pool, poolsOf } from "../../analysis/optimal/pools.ts";
import { ModelError } from "../../base/errors.ts";
import { listOf, plural, show } from "../../base/text.ts";
import type { GraphModel } from "../../model/graph.ts";
import { portsOf } from "../../model/graph_queries.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import {
  type Automata,
  comment,
  type Edge,
  identifierSupply,
  LARGEST_INT,
  LARGEST_TIME,
  literal,
  type Query,
  type Template,
} from "./automata.ts";

/** The options of `toUppaal()`. */
export interface UppaalOptions {
  /**
   * Adds a counter per actor, and asks for this many iterations. Such a model stops after them, so without this option
   * the model has no counters, and asks for deadlock instead.
   */
  readonly iterations?: number;
  /** Further formulas, such as `"A[] buff_u2v <= 2"`. They are passed on unchecked. */
  readonly queries?: readonly string[];
}

/** An exported model. */
export interface SchedulingAutomata extends Automata {
  /** What each identifier stands for. */
  readonly legend: readonly { readonly identifier: string; readonly meaning: string }[];
  readonly warnings: readonly string[];
}

/** The identifiers of a model. Every phase of an actor is an action of its own. */
class Names {
  readonly legend: { identifier: string; meaning: string }[] = [];
  readonly buffers: string[];
  readonly actions: string[][];
  readonly phases: (string | undefined)[];
  readonly counters: string[];
  readonly homes: string[];
  readonly processors: string[];

  constructor({ processors, groups }: Eligibility, { actors, channels }: GraphModel, counting: boolean) {
    const supply = identifierSupply();
    const make = (prefix: string, name: string, meaning?: string) => {
      const identifier = supply(prefix, name);
      if (meaning) this.legend.push({ identifier, meaning });
      return identifier;
    };
    this.buffers = channels.map(({ name, from, to }) =>
      make("buff", `${actors[from].name}2${actors[to].name}`, `tokens in ${name}`)
    );
    this.actions = actors.map(({ name, time }) =>
      time.map((_, n) => make("act", time.length > 1 ? `${name}_${n}` : name))
    );
    this.phases = actors.map(({ name, time }) =>
      time.length > 1 ? make("phase", name, `next phase of ${name}`) : undefined
    );
    this.counters = counting ? actors.map(({ name }) => make("counter", name, `ended firings of ${name}`)) : [];
    this.homes = groups.map(([a]) =>
      make("home", actors[a].name, `processor of the actors co-located with ${actors[a].name}`)
    );
    this.processors = processors.map(({ name }) => make("Processor", name, `processor ${name}`));
  }
}

function graphTemplate(setting: Eligibility, model: GraphModel, names: Names, goals: readonly bigint[]): Template {
  const home = new Map(setting.groups.flatMap((members, g) => members.map((a) => [a, names.homes[g]] as const)));
  const loop = { from: "Initial", to: "Initial", select: "p : int[0,PROCESSORS-1]" };
  const edges = portsOf(model).flatMap(({ inputs, outputs }, a) =>
    names.actions[a].flatMap((action, n): Edge[] => {
      const moved = (ports: readonly number[], side: "produce" | "consume") =>
        ports.filter((c) => model.channels[c][side][n] > 0).map((c) => {
          const { name, [side]: rates } = model.channels[c];
          return [names.buffers[c], literal(rates[n], LARGEST_INT, `toUppaal(): a rate of ${show(name)}`)];
        });
      const [taken, phase, place, counter] = [
        moved(inputs, "consume"),
        names.phases[a],
        home.get(a),
        names.counters[a],
      ];
      const guards = taken.map(([buffer, rate]) => `${buffer} >= ${rate}`);
      const updates = [...taken.map(([buffer, rate]) => `${buffer} -= ${rate}`), "flag_act = false"];
      const delivered = moved(outputs, "produce").map(([buffer, rate]) => `${buffer} += ${rate}`);
      if (phase) guards.push(`${phase} == ${n}`), updates.push(`${phase} = ${(n + 1) % names.actions[a].length}`);
      if (place) guards.push(`(${place} == -1 || ${place} == p)`), updates.push(`${place} = p`);
      if (counter) guards.push(`${counter} < ${goals[a]}`), delivered.push(`${counter}++`);
      return [
        { ...loop, guards, sync: `fire[p][${action}]!`, updates },
        { ...loop, sync: `end[p][${action}]?`, updates: delivered },
      ];
    })
  );
  return { name: "Graph", locations: [{ name: "Initial" }], edges };
}

function processorTemplate(name: string, { ticks }: Pool, { actors }: GraphModel, names: Names): Template {
  const uses = ticks.flatMap((phases = [], a) =>
    phases.map((time, n) => ({
      action: names.actions[a][n],
      location: names.actions[a][n].replace("act", "InUse"),
      time: literal(time, LARGEST_TIME, `toUppaal(): the time of ${show(actors[a].name)} in ticks`),
    }))
  );
  return {
    name,
    parameters: "const int id",
    declarations: ["clock x;"],
    locations: [{ name: "Idle" }, ...uses.map(({ location, time }) => ({ name: location, invariant: `x <= ${time}` }))],
    edges: uses.flatMap(({ action, location, time }) => [
      { from: "Idle", to: location, sync: `fire[id][${action}]?`, updates: ["x = 0"] },
      { from: location, to: "Idle", guards: [`x == ${time}`], sync: `end[id][${action}]!` },
    ]),
  };
}

function declarationsOf({ processors, scale }: Eligibility, model: GraphModel, names: Names, goals: readonly bigint[]) {
  const actions = names.actions.flat();
  // The range of a plain int has 16 bits only.
  const buffers = model.channels.map(({ name, tokens }, c) => {
    const initial = literal(tokens, LARGEST_INT, `toUppaal(): the number of tokens in ${show(name)}`);
    return `int[0,${LARGEST_INT}] ${names.buffers[c]} = ${initial}; ${comment(name)}`;
  });
  const counters = names.counters.map((counter, a) => {
    const most = literal(goals[a] + BigInt(processors.length), LARGEST_INT, `toUppaal(): the range of ${counter}`);
    return `int[0,${most}] ${counter} = 0;`;
  });
  return [
    comment(`${model.name}. One time unit is ${plural(scale, "tick")} of the clocks.`),
    `const int PROCESSORS = ${processors.length};`,
    ...actions.map((action, i) => `const int ${action} = ${i};`),
    `chan fire[PROCESSORS][${actions.length}], end[PROCESSORS][${actions.length}];`,
    "clock global;",
    "bool flag_act = true;",
    ...buffers,
    ...names.phases.flatMap((phase, a) => phase ? [`int[0,${names.actions[a].length - 1}] ${phase} = 0;`] : []),
    ...names.homes.map((home) => `int[-1,PROCESSORS-1] ${home} = -1;`),
    ...counters,
  ];
}

function queriesOf(model: GraphModel, names: Names, goals: readonly bigint[], used: readonly string[]): Query[] {
  const back = [
    "!flag_act",
    ...model.channels.map(({ tokens }, c) => `${names.buffers[c]} == ${tokens}`),
    ...names.phases.flatMap((phase) => phase ? [`${phase} == 0`] : []),
    ...used.map((processor) => `${processor}.Idle`),
  ];
  const ended = names.counters.map((counter, a) => `${counter} == ${goals[a]}`);
  return [
    goals.length > 0
      ? {
        formula: `E<> (${ended.join(" && ")})`,
        comment: "The iterations end. The fastest trace is their best schedule.",
      }
      : { formula: "A[] not deadlock", comment: "Some firing can always start or end." },
    {
      formula: `E<> (${back.join(" && ")})`,
      comment: "The initial tokens return. The fastest trace holds the repetition vector.",
    },
  ];
}

function overtakingWarnings({ graph, allowed }: Eligibility, pools: readonly Pool[]): string[] {
  const names = graph.actors.filter(({ concurrency }, a) =>
    concurrency !== 1 && allowed[a].length > 1 && new Set(pools.flatMap(({ ticks }) => ticks[a] ?? [])).size > 1
  ).map(({ name }) => show(name));
  return names.length === 0 ? [] : [
    `Firings of ${
      listOf(names)
    } can overtake each other. The automata then deliver tokens out of order, which Sluice ` +
    "does not. Give these actors concurrency 1 to make the two agree.",
  ];
}

/** The automata of a mapping, in which nothing is urgent, so that processors may idle. */
export function schedulingAutomata(
  setting: Eligibility,
  { iterations, queries = [] }: UppaalOptions,
): SchedulingAutomata {
  const [{ model }, pools] = [makeExplicit(setting.graph), poolsOf(setting)];
  if (model.actors.length === 0) throw new ModelError(`toUppaal(): ${show(model.name)} has no actors. Add one first.`);
  const goals = iterations
    ? requireIteration(model, "toUppaal()").firings.map((count) => count * BigInt(iterations))
    : [];
  const names = new Names(setting, model, goals.length > 0);
  const processors = pools.flatMap((pool, c) =>
    pool.processors.map((p) => ({ name: names.processors[p], template: `Kind${c}`, args: [p] }))
  );
  return {
    declarations: declarationsOf(setting, model, names, goals),
    templates: [
      graphTemplate(setting, model, names, goals),
      ...pools.map((pool, c) => processorTemplate(`Kind${c}`, pool, model, names)),
    ],
    processes: [{ name: "Application", template: "Graph" }, ...processors],
    queries: [
      ...queriesOf(model, names, goals, processors.map(({ name }) => name)),
      ...queries.map((formula) => ({ formula, comment: "Given with the option queries." })),
    ],
    legend: names.legend,
    warnings: [...setting.warnings, ...overtakingWarnings(setting, pools)],
  };
}
