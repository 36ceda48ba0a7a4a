/** What users may say about the parts of a hierarchy, and the checks that need no look at the rest of it. */
import * as check from "../base/check.ts";
import { Rational } from "../math/rational.ts";
import type { Numeric } from "../math/rational.ts";
import { IDENTIFIER } from "./expression.ts";
import { type Amount, amount } from "./expression_value.ts";
import type { Port } from "./graph.ts";
import {
  type ActorOptions,
  actorSpec,
  type ChannelOptions,
  channelSpec,
  concurrencyLimit,
  type GraphOptions,
} from "./graph_options.ts";
import {
  type DelayEnd,
  type HierarchySemantics,
  type NestedActor,
  type NestedChannel,
  type Pairs,
  type Parameter,
  PERSISTENCE,
  type Persistence,
  type Phased,
  type Sequence,
  TOTALS,
} from "./hierarchy.ts";

/** A number, or the text of an expression over parameters such as `"width * height / 2"`. */
export type Expression = Numeric;

/** One expression for all phases, one per phase, or `{ phases: "N", each: "i + 1" }`. */
export type PhasedExpression = Expression | readonly Expression[] | Sequence<Expression>;

/** Values by name, in an object or a `Map`. */
type Named<T> = Readonly<Record<string, T>> | ReadonlyMap<string, T>;

/** The options of a hierarchy. */
export interface HierarchyOptions extends GraphOptions, HierarchySemantics {}

/** The options of a parameter. */
export interface ParameterOptions {
  /** Its value. With `setBy`, the value that static analyses assume. Default: the first of `domain`. */
  readonly value?: Expression;
  /** The values that it may take, which `schedulability()` goes through. */
  readonly domain?: readonly Expression[];
  /** The configuration actor or subgraph that sets it at the start of each firing of this graph. */
  readonly setBy?: string;
  /** The configuration output of the subgraph `setBy`. Default: its only one. */
  readonly port?: string;
}

/** The options of a subgraph's use. */
export interface SubgraphOptions {
  /** Values for its configuration inputs. Default: this graph's parameter of the same name, or else its own default. */
  readonly parameters?: Named<Expression>;
  /** How many of its firings may overlap. Default: unlimited. */
  readonly concurrency?: number;
}

/** The options of an actor in a hierarchy: those of a graph's actor, with expressions for numbers. */
export interface NestedActorOptions extends Pick<ActorOptions, "concurrency" | "kind" | "role"> {
  /** The execution time. Default: the first of `times`, or else 1. */
  readonly time?: PhasedExpression;
  /** The time per processor type. The actor then runs on these types only. */
  readonly times?: Named<PhasedExpression>;
  /** The shortest execution time. Default: `time`. */
  readonly bestTime?: PhasedExpression;
  /** Bytes of working memory or state. */
  readonly memory?: Expression;
  /** Further names for this actor's own times and rates to use. */
  readonly parameters?: Named<Expression>;
}

/** An actor that writes a channel's initial tokens or reads its final ones: its name, or that with a rate and a port. */
export type DelayEndOptions = string | {
  /** An actor, subgraph or interface of the same graph. */
  readonly actor: string;
  /** Tokens per firing. Default: all of them at once. */
  readonly rate?: Expression;
  /** Its port. */
  readonly port?: string | Port;
};

/**
 * The options of a channel in a hierarchy: those of a graph's channel, with expressions for numbers.
 *
 * At a subgraph, the port names the interface (default: its only one), and the interface gives the rate.
 */
export interface NestedChannelOptions extends Pick<ChannelOptions, "name" | "fromPort" | "toPort" | "role"> {
  /** Tokens produced per firing. Default 1. */
  readonly produce?: PhasedExpression;
  /** Tokens consumed per firing. Default 1. */
  readonly consume?: PhasedExpression;
  /** Tokens present at the start. Default 0. */
  readonly tokens?: Expression;
  /** The most tokens that the channel holds. Default: unbounded. */
  readonly capacity?: Expression;
  /** Bytes per token. Default: the size of `tokenType`, or else 1. */
  readonly tokenSize?: Expression;
  /** The name of the tokens' data type, for `withTokenSizes()`. */
  readonly tokenType?: string;
  /** What becomes of the tokens when a firing of this graph ends. Default: the graph's. */
  readonly persistence?: Persistence;
  /** Who writes the initial tokens in each firing of this graph. It implies `persistence: "reset"`. */
  readonly setter?: DelayEndOptions;
  /** Who reads the tokens that are left, likewise. */
  readonly getter?: DelayEndOptions;
}

/** Accepts an expression; a plain number must pass `plain` at once. */
function amountThat(plain: (value: Rational) => boolean, expected: string): check.Check<Amount> {
  return (value, where) => {
    const number = typeof value === "string" ? undefined : Rational.parse(value);
    return number && !plain(number) ? check.reject(value, where, expected) : amount(value, where);
  };
}

/** Accepts a whole number of 0 or more, or an expression. */
export const count: check.Check<Amount> = amountThat((n) => n.den === 1n && n.num >= 0n, "a whole number of 0 or more");

function phased(item: check.Check<Amount>): check.Check<Phased> {
  const plain = check.oneOrList(item);
  return (value, where) => {
    if (typeof value !== "object" || value === null || Array.isArray(value) || "num" in value) {
      return plain(value, where);
    }
    const { phases, each } = check.options(value, where, { phases: count, each: item });
    const example = '{ phases: "N", each: "i + 1" }';
    return {
      phases: check.required(phases, `${where}: phases`, example),
      each: check.required(each, `${where}: each`, example),
    };
  };
}

/** Accepts the time of an actor. */
export const phasedTime: check.Check<Phased> = phased(amountThat((n) => n.num >= 0n, "0 or more"));
const phasedCount = phased(count);

/** Accepts a value per name. */
export function pairs<T>(item: check.Check<T>): check.Check<Pairs<T>> {
  return (value, where) => [...check.byName(item)(value, where)];
}

/** Accepts the name of a parameter. */
export const identifier: check.Check<string> = (value, where) =>
  IDENTIFIER.test(check.name(value, where))
    ? value as string
    : check.reject(value, where, "a word of letters, digits and _ that starts with no digit");

const port: check.Check<Port> = (value, where) => channelSpec({ toPort: value }, where).toPort!;

const delayEnd: check.Check<DelayEnd> = (value, where) => {
  if (typeof value === "string") return { actor: check.name(value, where) };
  const end = check.options(value, where, { actor: check.name, rate: count, port });
  return { ...end, actor: check.required(end.actor, `${where}: actor`, '{ actor: "init", rate: 2 }') };
};

/** The checks of {@link HierarchySemantics}. */
export const semanticsChecks = { persistence: check.oneOf(PERSISTENCE), totals: check.oneOf(TOTALS) };

/** What may be said of an actor or of a subgraph's use. */
export type NestedActorSpec = Omit<NestedActor, "name">;

/** What may be said of a channel. */
export type NestedChannelSpec = Partial<Omit<NestedChannel, "from" | "to">>;

const subgraphChecks = { parameters: pairs(amount), concurrency: concurrencyLimit };

/** Checks the options of a subgraph's use. */
export const subgraphSpec: check.Check<NestedActorSpec> = (value, where) => check.options(value, where, subgraphChecks);

const actorChecks = {
  time: phasedTime,
  times: pairs(phasedTime),
  bestTime: phasedTime,
  memory: count,
  kind: (kind: unknown, where: string) => actorSpec({ kind }, where).kind!,
  role: check.name,
  ...subgraphChecks,
};

/** Checks the options of an actor. */
export const nestedActorSpec: check.Check<NestedActorSpec> = (value, where) =>
  check.options(value, where, actorChecks, { duration: "time", executionTime: "time", wcet: "time" });

const channelChecks = {
  name: check.name,
  produce: phasedCount,
  consume: phasedCount,
  tokens: count,
  capacity: (value: unknown, where: string) => value === Infinity ? undefined : count(value, where),
  tokenSize: count,
  tokenType: check.name,
  fromPort: port,
  toPort: port,
  role: check.name,
  persistence: semanticsChecks.persistence,
  setter: delayEnd,
  getter: delayEnd,
};

/** Checks the options of a channel. */
export const nestedChannelSpec: check.Check<NestedChannelSpec> = (value, where) =>
  check.options(value, where, channelChecks, { delay: "tokens", initialTokens: "tokens", type: "tokenType" });

const inputChecks = { value: amount, domain: check.list(amount, 1) };

/** Checks a parameter's value or options. A configuration input takes no `setBy`. */
export function parameterSpec(given: unknown, where: string, input: boolean): Omit<Parameter, "name"> {
  const bare = given !== undefined && (typeof given !== "object" || Rational.parse(given) !== undefined);
  const options = bare ? { value: given } : given;
  if (input) return { ...check.options(options, where, inputChecks, { default: "value" }), input };
  const spec = check.options(options, where, { ...inputChecks, setBy: check.name, port: check.name });
  check.required(spec.value ?? spec.domain ?? spec.setBy, `${where}: the value`, 'parameter("N", 4)');
  return spec;
}
