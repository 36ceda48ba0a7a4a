/** Running a hierarchy on real values, with reconfiguration (Desnos 2014, section 7.4.2). */
import { LimitError, ModelError } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { type Rational, rational } from "../../math/rational.ts";
import type { Value } from "../../model/expression_functions.ts";
import { type HierarchyModel, type NestedActor, pathTo } from "../../model/hierarchy.ts";
import { actorsByName, configPort } from "../../model/hierarchy_rules.ts";
import { Instance } from "../../transform/hierarchy/instance.ts";
import { volume } from "../hierarchy/links.ts";
import { perConfiguration } from "../hierarchy/resolve.ts";
import { type Behaviour, checkedOutputs, rearranged, replayed } from "./behaviour.ts";
import { judge } from "./configurations.ts";
import { dataPorts, type Fire, Frame, Plan, type Tokens } from "./frame.ts";
import { type Configuration, describeConfiguration } from "./schedulability.ts";

/** What a run is given. Keys are paths, or else plain names that count on every level. */
export interface RunInput {
  readonly iterations: number;
  readonly actors: ReadonlyMap<string, Behaviour<unknown>>;
  readonly inputs: ReadonlyMap<string, readonly unknown[]>;
  readonly tokens: ReadonlyMap<string, readonly unknown[]>;
  readonly configure: ReadonlyMap<string, readonly Rational[]>;
}

/** `"failed"`: a configuration was not schedulable. `"stopped"`: a limit came first. */
export type RunStatus = "completed" | "failed" | "stopped";

/** The answer of a run. */
export interface RunData<Token = unknown> extends Outcome {
  readonly status: RunStatus;
  readonly iterations: number;
  readonly outputs: Readonly<Record<string, readonly Token[]>>;
  readonly firings: Readonly<Record<string, number>>;
  readonly trace: readonly string[];
  readonly configurations: readonly Configuration[];
}

/** The order in which one graph's actors fired, for the verifier. Without an order, that graph ended the run. */
export interface Witness {
  readonly instance: Instance;
  readonly order?: readonly number[];
}

/** One firing of a graph. `firing` tells it from the others of an iteration, and `parent` is the enclosing one. */
interface Place {
  readonly path: string;
  readonly firing: string;
  readonly parent: Map<string, unknown[]> | undefined;
}

type Ports = Map<string, readonly unknown[]>;

/** How many firings and configurations a result lists. */
export const MOST_TRACED = 100_000;
const MOST_TOKENS = 20_000_000;

class Runner {
  status: RunStatus = "completed";
  readonly firings = new Map<string, number>();
  readonly trace: string[] = [];
  readonly configurations: Configuration[] = [];
  readonly witnesses = new Map<Instance, Witness>();
  readonly #input: RunInput;
  readonly #budget: Budget;
  readonly #kept = new Map<string, unknown[]>();
  readonly #drawn = new Map<string, number>();
  readonly #prepare = perConfiguration((instance) => {
    const judged = judge(instance, this.#budget);
    const level = judged.status === "schedulable" ? judged.level : undefined;
    const large = level?.graph.channels.find((channel) =>
      volume(level, channel) + BigInt(channel.tokens) > MOST_TOKENS
    );
    if (large) {
      const place = instance.place("channel", large.name);
      throw new LimitError(`execute(): ${place} carries over ${MOST_TOKENS} tokens per iteration. Use larger tokens.`);
    }
    return { judged, plan: level && new Plan(level) };
  });

  constructor(input: RunInput, budget: Budget) {
    this.#input = input;
    this.#budget = budget;
  }

  /** Steps 3 to 7 of the operational semantics. Returns the tokens at the outputs, or `undefined` if the run ends. */
  fireGraph(open: Instance, place: Place, inputs: Ports): Ports | undefined {
    const scope = new Map<string, unknown[]>();
    const configuring = this.#configure(open, place, inputs, scope);
    if (!configuring) return undefined;
    const { judged, plan } = this.#prepare(configuring.values.size > 0 ? open.configured(configuring.values) : open);
    if (!plan || (configuring.values.size > 0 && this.configurations.length < MOST_TRACED)) {
      this.configurations.push({ ...describeConfiguration(judged), path: place.path });
    }
    if (!plan) {
      this.witnesses.set(judged.instance, { instance: judged.instance });
      return void (this.status = judged.status === "unknown" ? "stopped" : "failed");
    }
    const { graph, nodes, delays, instance } = plan.level;
    const homes = graph.channels.map((_, c) => this.#homeOf(plan, c, place));
    const frame = new Frame(plan, (c) => this.#initialTokens(plan, c, place, homes[c]));
    const outputs: Ports = new Map();
    const order: number[] = [];
    const fire: Fire = (a, firing, tokens, produce) => {
      const [{ type, rate, child }, { name }] = [nodes[a], graph.actors[a]];
      if (this.#budget.tick(1 + tokens.reduce((n, { length }) => n + length, 0) / 50)) {
        return void (this.status = "stopped");
      }
      order.push(a);
      if (type === "actor") {
        const [actor, path] = [actorsByName(instance.definition).get(name)!, pathTo(place.path, name)];
        if (configuring.outputs.has(name)) return checkedOutputs(path, configuring.outputs.get(name), produce);
        if (!child) {
          return checkedOutputs(path, this.#fireActor(instance, actor, path, firing, tokens, produce), produce);
        }
        const inner = { path, firing: `${place.firing}/${a}.${firing}`, parent: scope };
        return this.#fireSubgraph(instance, actor, child, inner, tokens)?.data;
      }
      const delayed = delays.findIndex(({ set, get }) => set === a || get === a);
      if (type === "set") tokens[0].forEach((token, i) => frame.streams[delayed][i] = token);
      if (type === "output") outputs.set(name, tokens[0].slice(-rate));
      const source = type === "input"
        ? inputs.get(name)!
        : type === "get"
        ? frame.streams[delayed].slice(-rate)
        : tokens[0];
      return produce.map((count) => replayed(source, count));
    };
    if (!frame.run(fire)) return undefined;
    homes.forEach((home, c) => home?.store.set(home.key, frame.streams[c].slice(-graph.channels[c].tokens)));
    this.witnesses.set(instance, { instance, order });
    return outputs;
  }

  /** Fires the configuration actors, which read interfaces only, and collects the values that they set. */
  #configure(open: Instance, place: Place, inputs: Ports, scope: Map<string, unknown[]>) {
    const { definition } = open;
    const [values, outputs] = [new Map<string, Value>(), new Map<string, unknown>()];
    for (const [name, parameters] of Map.groupBy(definition.parameters, ({ setBy }) => setBy)) {
      if (name === undefined) continue;
      const [actor, path] = [actorsByName(definition).get(name)!, pathTo(place.path, name)];
      const tokens = dataPorts(definition, name, "input").map(({ peer }) => [...inputs.get(peer!) ?? []]);
      if (actor.subgraph) {
        const inner = { path, firing: `${place.firing}/${JSON.stringify(name)}`, parent: scope };
        const fired = this.#fireSubgraph(open, actor, open.child(actor, actor.subgraph), inner, tokens);
        if (!fired) return undefined;
        outputs.set(name, fired.data);
        for (const parameter of parameters) {
          const token = fired.ports.get(configPort(actor, parameter)!)?.[0] ?? null;
          if (token !== null) {
            values.set(parameter.name, rational(token, `execute(): the token that ${show(path)} hands up`));
          }
        }
      } else outputs.set(name, this.#fireActor(open, actor, path, 0, tokens, [], values));
      for (const parameter of parameters) {
        const own = pathTo(place.path, parameter.name);
        const listed = this.#input.configure.get(own) ?? this.#input.configure.get(parameter.name);
        const drawn = this.#drawn.get(own) ?? 0;
        this.#drawn.set(own, drawn + 1);
        values.set(
          parameter.name,
          listed?.[drawn % listed.length] ?? values.get(parameter.name) ?? open.lookup(parameter.name),
        );
      }
    }
    return { values, outputs };
  }

  #fireSubgraph({ definition }: Instance, { name }: NestedActor, child: Instance, place: Place, tokens: Tokens) {
    const inputs = new Map(dataPorts(definition, name, "input").map(({ port }, i) => [port!.name!, tokens[i]]));
    const ports = this.fireGraph(child, place, inputs);
    return ports &&
      { ports, data: dataPorts(definition, name, "output").map(({ port }) => ports.get(port!.name!) ?? []) };
  }

  #fireActor(
    instance: Instance,
    actor: NestedActor,
    path: string,
    firing: number,
    tokens: unknown[][],
    produce: readonly number[],
    values?: Map<string, Value>,
  ): unknown {
    this.firings.set(path, (this.firings.get(path) ?? 0) + 1);
    if (this.trace.length < MOST_TRACED) this.trace.push(path);
    const behaviour = this.#input.actors.get(path) ?? this.#input.actors.get(actor.name);
    if (!behaviour) return actor.kind && rearranged(actor.kind, tokens, produce);
    return behaviour(tokens, {
      actor: path,
      firing,
      produce,
      parameter: (name) => Number(instance.scopeOf(actor)(name)),
      set: (name, value) => {
        if (values && instance.definition.parameters.some((p) => p.name === name && p.setBy === actor.name)) {
          return void values.set(name, rational(value, `execute(): the value that ${show(path)} gives ${name}`));
        }
        throw new ModelError(
          `execute(): actor ${show(path)} may not set ${show(name)}. Declare that parameter with { setBy: ${
            show(actor.name)
          } }.`,
        );
      },
    });
  }

  /** Where a channel's tokens wait between two firings of its graph; nowhere if they are reset. */
  #homeOf({ level }: Plan, c: number, { path, firing, parent }: Place) {
    const [{ name, tokens, role }, { persistence }] = [level.graph.channels[c], level.delays[c]];
    if (tokens === 0 || role !== undefined || persistence === "reset") return undefined;
    const key = JSON.stringify([path, name, persistence === "private" && firing]);
    return { key, store: persistence === "parent" && parent ? parent : this.#kept };
  }

  #initialTokens(
    { level }: Plan,
    c: number,
    place: Place,
    home?: { key: string; store: Map<string, unknown[]> },
  ): unknown[] {
    const { name, tokens } = level.graph.channels[c];
    const [path, kept] = [pathTo(place.path, name), home?.store.get(home.key)];
    const given = kept ?? this.#input.tokens.get(path) ?? this.#input.tokens.get(name) ?? new Array(tokens).fill(0);
    if (given.length === tokens) return [...given];
    const remedy = kept ? 'A number that changes at run time needs persistence "reset".' : "Give one value for each.";
    throw new ModelError(
      `execute(): channel ${show(path)} starts with ${tokens} tokens, but ${given.length} were ${
        kept ? "left" : "given"
      }. ${remedy}`,
    );
  }
}

/** The tokens that the top graph's inputs get in one iteration. */
function inputsFor(top: Instance, { inputs, iterations }: RunInput, iteration: number): Ports {
  return new Map(
    top.definition.interfaces.filter(({ direction }) => direction === "input").map((port) => {
      const [rate, given] = [top.interfaceRate(port.name, port.rate), inputs.get(port.name) ?? []];
      if (given.length === rate * iterations) return [port.name, given.slice(iteration * rate, (iteration + 1) * rate)];
      throw new ModelError(
        `execute(): input ${show(port.name)} takes ${rate} tokens per iteration, so ${rate * iterations} in all, but ` +
          `${given.length} were given. Pass them as in { inputs: { ${show(port.name)}: [...] } }.`,
      );
    }),
  );
}

/** Runs the iterations. A configuration that is not schedulable ends the run. */
export function execute(
  model: HierarchyModel,
  input: RunInput,
  budget: Budget,
): { data: RunData; witnesses: Witness[] } {
  const [top, runner] = [new Instance(model), new Runner(input, budget)];
  const outputs = new Map(
    model.interfaces.filter(({ direction }) => direction !== "input").map(({ name }) => [name, [] as unknown[]]),
  );
  let iterations = 0;
  budget.status = () => `${iterations} iterations`;
  for (; iterations < input.iterations; iterations++) {
    if (budget.tick()) runner.status = "stopped";
    const place = { path: "", firing: "", parent: undefined };
    const produced = runner.status === "completed" && runner.fireGraph(top, place, inputsFor(top, input, iterations));
    if (!produced) break;
    for (const [name, tokens] of produced) tokens.forEach((token) => outputs.get(name)!.push(token));
  }
  const { status, trace, configurations } = runner;
  const data: RunData = {
    guarantee: "exact",
    complete: status !== "stopped",
    semantics: "untimed; each firing of a subgraph is configured, checked and run as a whole",
    status,
    iterations,
    outputs: Object.fromEntries(outputs),
    firings: Object.fromEntries(runner.firings),
    trace,
    configurations,
  };
  return { data, witnesses: [...runner.witnesses.values()] };
}
