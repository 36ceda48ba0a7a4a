/**
 * The model of hierarchical and parameterised graphs: IBSDF (Piat et al. 2009) and PiSDF (Desnos 2014).
 *
 * It is plain data that nothing changes. A subgraph that is used many times is one shared object.
 */
import type { Amount } from "./expression_value.ts";
import type { ActorKind, Port } from "./graph.ts";

/** The choices of {@link Persistence}. */
export const PERSISTENCE = ["reset", "private", "parent", "permanent"] as const;

/**
 * What becomes of the tokens that are left on a subgraph's channel when its firing ends.
 *
 * - `"reset"`: they are dropped, and each firing starts afresh (Piat et al.; PREESM's `none`).
 * - `"private"`: each firing of an iteration keeps its own for the next iteration of the top graph (Deroui).
 * - `"parent"`: they pass to the next firing, until the parent's firing ends (PREESM's `local`).
 * - `"permanent"`: they pass to the next firing for the whole run (PREESM's default).
 */
export type Persistence = typeof PERSISTENCE[number];

/** The choices of {@link InterfaceTotals}. */
export const TOTALS = ["multiple", "cover"] as const;

/**
 * How long a subgraph iterates: until each interface channel has moved a whole `"multiple"` of the interface's rate
 * (Piat et al., Deroui), or just enough to `"cover"` it (Arrestier et al., PREESM).
 */
export type InterfaceTotals = typeof TOTALS[number];

/** The points on which the papers differ. A subgraph that leaves one open follows its parent. */
export interface HierarchySemantics {
  /** What becomes of the tokens on a subgraph's channels. Default `"private"`. */
  readonly persistence?: Persistence;
  /** How long a subgraph iterates. Default `"multiple"`. */
  readonly totals?: InterfaceTotals;
}

/** Cyclo-static phases whose number depends on parameters. */
export interface Sequence<T = Amount> {
  /** The number of phases. */
  readonly phases: T;
  /** The value in phase `i`, counted from 0. */
  readonly each: T;
}

/** One value for all phases, one per phase, or a rule for them. */
export type Phased = Amount | readonly Amount[] | Sequence;

/** Names with a value each. A list of pairs, so that it is JSON and any name is safe. */
export type Pairs<T> = readonly (readonly [string, T])[];

/** A named number. */
export interface Parameter {
  readonly name: string;
  /** Its expression; for an input or a configurable parameter, the value where nothing else gives one. */
  readonly value?: Amount;
  /** The values that it may take. */
  readonly domain?: readonly Amount[];
  /** Set on a configuration input interface, which the parent supplies. */
  readonly input?: boolean;
  /** The configuration actor that sets it at the start of each firing of its graph. */
  readonly setBy?: string;
  /** Where `setBy` is a subgraph: its configuration output. */
  readonly port?: string;
}

/** A port of a subgraph, seen from inside. */
export interface Interface {
  readonly name: string;
  /** A "config" interface is an output of one token, which sets a parameter of the parent. */
  readonly direction: "input" | "output" | "config";
  /** Tokens per firing of the subgraph, seen from outside. */
  readonly rate: Amount;
}

/** An actor, or the use of a subgraph. */
export interface NestedActor {
  readonly name: string;
  readonly subgraph?: HierarchyModel;
  /** A subgraph's configuration inputs, or names that an actor's own times and rates may use. */
  readonly parameters?: Pairs<Amount>;
  readonly time?: Phased;
  readonly times?: Pairs<Phased>;
  readonly bestTime?: Phased;
  readonly concurrency?: number;
  readonly memory?: Amount;
  readonly kind?: ActorKind;
  readonly role?: string;
}

/** The actor that writes a channel's initial tokens, or reads its final ones. */
export interface DelayEnd {
  readonly actor: string;
  /** Tokens per firing. Default: all of them, or the rate of the interface. */
  readonly rate?: Amount;
  readonly port?: Port;
}

/** A FIFO queue between actors, subgraphs and interfaces, by their names. */
export interface NestedChannel {
  readonly name: string;
  readonly from: string;
  readonly to: string;
  readonly produce?: Phased;
  readonly consume?: Phased;
  readonly tokens?: Amount;
  readonly capacity?: Amount;
  readonly tokenSize?: Amount;
  readonly tokenType?: string;
  readonly fromPort?: Port;
  readonly toPort?: Port;
  readonly role?: string;
  readonly persistence?: Persistence;
  readonly setter?: DelayEnd;
  readonly getter?: DelayEnd;
}

/** The time of one instance of an actor, on one processor type or by default. */
export interface Timing {
  /** The actor's path below this graph, as in `filter/kernel`. */
  readonly path: string;
  readonly type?: string;
  readonly time: Phased;
}

/** One graph of a hierarchy, with all that is below it. */
export interface HierarchyModel extends HierarchySemantics {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly interfaces: readonly Interface[];
  readonly actors: readonly NestedActor[];
  readonly channels: readonly NestedChannel[];
  /** The limit for this graph's actors that have none of their own. */
  readonly concurrency?: number;
  /** The processor type whose times count, here and below, for actors that have times per type. */
  readonly processorType?: string;
  /** Times by path. A later one replaces an earlier one, and a parent's replaces these. */
  readonly timings: readonly Timing[];
  /** Parameter values by path, likewise. */
  readonly settings: Pairs<Amount>;
  /** Bytes per token type, here and below. */
  readonly tokenSizes: Pairs<number>;
}

/** How many levels a hierarchy may have. Analyses recurse once per level. */
export const DEEPEST = 256;

/** The path of `name` inside the instance at `path`. The top graph's path is empty. */
export function pathTo(path: string, name: string): string {
  return path === "" ? name : `${path}/${name}`;
}

/** Every way to read `path` as a first step and a rest, shortest step first. Names may themselves hold a slash. */
export function* splitsOf(path: string): Generator<[step: string, rest: string]> {
  for (let cut = path.indexOf("/"); cut >= 0; cut = path.indexOf("/", cut + 1)) {
    yield [path.slice(0, cut), path.slice(cut + 1)];
  }
}

/** Every distinct graph of the hierarchy, each after its subgraphs. */
export function definitions(top: HierarchyModel): HierarchyModel[] {
  const seen = new Set<HierarchyModel>();
  const visit = (model: HierarchyModel): void => {
    for (const { subgraph } of model.actors) if (subgraph && !seen.has(subgraph)) visit(subgraph);
    seen.add(model);
  };
  visit(top);
  return [...seen];
}

const depths = new WeakMap<HierarchyModel, number>();

/** The number of levels; 1 without subgraphs. */
export function depthOf(model: HierarchyModel): number {
  let depth = depths.get(model);
  if (depth === undefined) {
    depth = 1 + model.actors.reduce((most, { subgraph }) => Math.max(most, subgraph ? depthOf(subgraph) : 0), 0);
    depths.set(model, depth);
  }
  return depth;
}

/** The expressions in `value`. */
export function amountsIn(value: Phased | undefined): readonly Amount[] {
  if (value === undefined) return [];
  return typeof value !== "object" ? [value] : "each" in value ? [value.phases, value.each] : value;
}
