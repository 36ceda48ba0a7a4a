/** One use of a graph within a hierarchy: its path, its parameters' values, and what it inherits. */
import { ModelError } from "../../base/errors.ts";
import { itemsByName } from "../../base/names.ts";
import { listOf, show, suggest } from "../../base/text.ts";
import type { Value } from "../../model/expression_functions.ts";
import { type Amount, evaluate, evaluateCount, type Lookup, namesIn } from "../../model/expression_value.ts";
import {
  type HierarchyModel,
  type InterfaceTotals,
  type NestedActor,
  type Pairs,
  type Parameter,
  pathTo,
  type Persistence,
  type Timing,
} from "../../model/hierarchy.ts";
import { checkRules } from "../../model/hierarchy_rules.ts";

/** All that a graph takes from above. Two uses of one graph with equal contexts behave alike. */
interface Context {
  readonly supplied: ReadonlyMap<string, Value>;
  readonly timings: readonly Timing[];
  readonly settings: Pairs<Amount>;
  readonly tokenSizes: Pairs<number>;
  readonly persistence: Persistence;
  readonly totals: InterfaceTotals;
  readonly processorType?: string;
}

const TOP: Context = {
  supplied: new Map(),
  timings: [],
  settings: [],
  tokenSizes: [],
  persistence: "private",
  totals: "multiple",
};

/** Parameters are evaluated when first read, so interface rates are known before a configuration actor has run. */
export class Instance {
  /** The graph that is used. */
  readonly definition: HierarchyModel;
  /** The names of the subgraph actors that lead here; empty at the top. */
  readonly path: string;
  /** Times by path from here; later ones win. */
  readonly timings: readonly Timing[];
  /** Bytes per token type. */
  readonly tokenSizes: ReadonlyMap<string, number>;
  /** What becomes of the tokens of channels that do not say. */
  readonly persistence: Persistence;
  /** How long the graph iterates. */
  readonly totals: InterfaceTotals;
  /** The processor type whose times count. */
  readonly processorType: string | undefined;

  readonly #context: Context;
  readonly #settings: ReadonlyMap<string, Amount>;
  readonly #parameters: ReadonlyMap<string, Parameter>;
  readonly #values = new Map<string, Value>();

  /** The top of a hierarchy, unless a parent gives the rest. */
  constructor(definition: HierarchyModel, path = "", context: Context = TOP) {
    checkRules(definition, path);
    this.definition = definition;
    this.path = path;
    this.timings = [...definition.timings, ...context.timings];
    this.tokenSizes = new Map([...definition.tokenSizes, ...context.tokenSizes]);
    this.persistence = definition.persistence ?? context.persistence;
    this.totals = definition.totals ?? context.totals;
    this.processorType = context.processorType ?? definition.processorType;
    this.#context = context;
    this.#settings = new Map([...definition.settings, ...context.settings]);
    this.#parameters = itemsByName(definition.parameters);
  }

  /** Equal for two uses of one graph that behave alike. */
  get key(): string {
    const { supplied, ...rest } = this.#context;
    return JSON.stringify([[...supplied], rest]);
  }

  /** The value of one of this graph's parameters. */
  readonly lookup: Lookup = (name) => this.#values.get(name) ?? this.#resolve(name);

  /** Whether the parent, `withParameters()` or a configuration has fixed the parameter. */
  isFixed(name: string): boolean {
    return this.#context.supplied.has(name) || this.#settings.has(name);
  }

  /** The expression that gives a parameter its value, where none is supplied. */
  sourceOf({ name, value, domain, setBy }: Parameter): Amount {
    const source = this.#settings.get(name) ?? value ?? domain?.[0];
    if (source !== undefined) return source;
    const cause = setBy === undefined ? "gets no value from a parent" : `is set by ${show(setBy)} at run time`;
    const example = `withParameters({ ${show(pathTo(this.path, name))}: 4 })`;
    throw new ModelError(`${this.place("Parameter", name)} ${cause}. Give it one, as in ${example}.`);
  }

  /** The values that the parent or a configuration has given. */
  get supplied(): ReadonlyMap<string, Value> {
    return this.#context.supplied;
  }

  /** The values that the parameter may take; none if it has no domain. */
  domainOf({ name, domain = [] }: Parameter): Value[] {
    return domain.map((entry) => evaluate(entry, this.lookup, () => `${this.place("Parameter", name)}: the value`));
  }

  /** `Actor "filter/kernel"`, to start an error message. */
  place(kind: string, name: string): string {
    return `${kind} ${show(pathTo(this.path, name))}`;
  }

  /** The same use, with some parameters set. */
  configured(values: ReadonlyMap<string, Value>): Instance {
    const supplied = new Map([...this.#context.supplied, ...values]);
    return new Instance(this.definition, this.path, { ...this.#context, supplied });
  }

  /** The names that the times and rates of `actor` may read. */
  scopeOf(actor: NestedActor): Lookup {
    const where = () => `${this.place("Actor", actor.name)}: the parameter`;
    const own = new Map(actor.parameters);
    return (name) => {
      if (own.has(name)) return evaluate(own.get(name)!, this.lookup, where);
      return this.#values.get(name) ?? this.#resolve(name, this.place("Actor", actor.name));
    };
  }

  /** The rate of one of this graph's interfaces. */
  interfaceRate(name: string, rate: Amount): number {
    return evaluateCount(rate, this.lookup, () => `${this.place("Interface", name)}: the rate`);
  }

  /** The use of the subgraph of `actor`. */
  child(actor: NestedActor, subgraph: HierarchyModel): Instance {
    const prefix = `${actor.name}/`;
    const settings = [...this.#settings].filter(([path]) => path.startsWith(prefix))
      .map(([path, value]) => [path.slice(prefix.length), value] as const);
    const timings = this.timings.filter(({ path }) => path.startsWith(prefix))
      .map((timing) => ({ ...timing, path: timing.path.slice(prefix.length) }));
    const [scope, bound, set] = [this.scopeOf(actor), new Map(actor.parameters), new Map(settings)];
    const supplied = new Map<string, Value>();
    for (const { name, input } of subgraph.parameters) {
      if (input && !set.has(name) && (bound.has(name) || this.#parameters.has(name))) supplied.set(name, scope(name));
    }
    const { persistence, totals, processorType } = this;
    const context = {
      supplied,
      timings,
      settings,
      tokenSizes: [...this.tokenSizes],
      persistence,
      totals,
      processorType,
    };
    return new Instance(subgraph, pathTo(this.path, actor.name), context);
  }

  /** Evaluates `wanted` after all that it reads. The stack is explicit, since chains of parameters may be long. */
  #resolve(wanted: string, reader = `Graph ${show(this.path || this.definition.name)}`): Value {
    const open = [wanted];
    const opened = new Set(open);
    while (open.length > 0) {
      const name = open.at(-1)!;
      const user = open.length > 1 ? this.place("Parameter", open.at(-2)!) : reader;
      const parameter = this.#parameters.get(name) ?? this.#unknown(name, user);
      const given = this.#context.supplied.get(name);
      const source = given === undefined ? this.sourceOf(parameter) : 0;
      const next = [source, ...parameter.domain ?? []].flatMap(namesIn).find((used) => !this.#values.has(used));
      if (next === undefined) {
        const value = given ?? evaluate(source, this.lookup, () => `${this.place("Parameter", name)}: the value`);
        this.#values.set(open.pop()!, this.#withinDomain(parameter, value));
      } else if (opened.has(next)) {
        const cycle = listOf(open.slice(open.indexOf(next)), 12);
        throw new ModelError(
          `${this.place("Parameter", next)} depends on itself, through ${cycle}. Give one of them a plain value.`,
        );
      } else {
        open.push(next);
        opened.add(next);
      }
    }
    return this.#values.get(wanted)!;
  }

  #withinDomain(parameter: Parameter, value: Value): Value {
    if (!parameter.domain || parameter.domain.includes(Number(value))) return value;
    const allowed = this.domainOf(parameter).map(String);
    if (allowed.includes(String(value))) return value;
    throw new ModelError(
      `${this.place("Parameter", parameter.name)} is ${value}, outside its domain. Use ${listOf(allowed, 12, "or")}.`,
    );
  }

  #unknown(name: string, reader: string): never {
    const hint = suggest(name, this.#parameters.keys(), "parameters");
    throw new ModelError(
      `${reader} uses the unknown parameter ${show(name)}. ${hint} Add it with parameter() or configInput().`,
    );
  }
}
