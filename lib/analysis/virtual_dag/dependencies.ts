/** The dependency matrix of an actor, through any depth (Arrestier et al. 2019, equations 1 to 18). */
import { LimitError, UsageError } from "../../base/errors.ts";
import { indexByName, lookUp } from "../../base/names.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import type { Channel } from "../../model/graph.ts";
import { splitsOf } from "../../model/hierarchy.ts";
import type { Nest } from "../hierarchy/resolve.ts";
import { firingOf, firstKept, type OutputDelays, readBy, type Stretch, tokensBefore } from "./tokens.ts";

/** The firing that writes a token, level by level. A negative number stands for an initial token, and ends the path. */
export interface FiringPath {
  /** The producer, the actor inside it that writes to its output, and so on. */
  readonly actors: readonly string[];
  /** The firing of each, from 0. */
  readonly firings: readonly number[];
}

/** The writers of the first and the last token that a firing reads from one channel. */
export interface DependencyInterval {
  /** The writer of the first token. */
  readonly first: FiringPath;
  /** The writer of the last token. */
  readonly last: FiringPath;
}

/** The answer to the question of what an actor's firings read. */
export interface DependencyData extends Outcome {
  readonly actor: string;
  readonly repetitions: number;
  readonly channels: readonly string[];
  readonly firings: readonly number[];
  readonly intervals: readonly (readonly (DependencyInterval | null)[])[];
}

/** How far to follow tokens, and how. */
export interface Descent {
  readonly depth: number;
  readonly outputDelays: OutputDelays;
}

/** An actor, subgraph or interface in its own graph. */
export interface Located {
  readonly level: Nest;
  readonly actor: number;
}

const MOST_CELLS = 1_000_000;
const USUAL_FIRINGS = 1000;

/** The actor at `path`. Names may themselves hold a slash. */
export function locate(level: Nest, path: string, where: string): Located {
  const index = indexByName(level.graph.actors);
  for (const [step, rest] of index.has(path) ? [] : splitsOf(path)) {
    const child = level.nodes[index.get(step) ?? -1]?.child;
    if (child) return locate(child, rest, where);
  }
  if (level.idle.includes(path)) throw new UsageError(`${where}: ${show(path)} is switched off, and never fires.`);
  return { level, actor: lookUp(index, path, "actor", where) };
}

/** The channels on which an actor reads data. */
export function dataInputs({ level, actor }: Located): Channel[] {
  return level.graph.channels.filter(({ to, role }) => to === actor && role === undefined);
}

/** What a firing reads. For an output interface, it is what the interface keeps: equations 12a and 12b. */
export function stretchOf(level: Nest, channel: Channel, firing: number, outputDelays: OutputDelays): Stretch {
  const { type, rate } = level.nodes[channel.to];
  if (type !== "output") return readBy(channel, firing);
  const from = firstKept(channel, rate, outputDelays);
  return { from, to: from + rate };
}

/** Where the tokens of `channel` come from inside its producer, if that is a subgraph. */
export function innerChannel(level: Nest, { from, fromPort }: Channel): { level: Nest; channel: Channel } | undefined {
  const { child } = level.nodes[from];
  const channel = child?.graph.channels.find(({ to }) => child.graph.actors[to].name === fromPort?.name);
  return child && channel && { level: child, channel };
}

function writersOf(level: Nest, channel: Channel, { depth, outputDelays }: Descent): (token: number) => FiringPath {
  const inner = depth > 0 ? innerChannel(level, channel) : undefined;
  const below = inner && writersOf(inner.level, inner.channel, { depth: depth - 1, outputDelays });
  const kept = inner ? stretchOf(inner.level, inner.channel, 0, outputDelays).from : 0;
  const { name } = level.graph.actors[channel.from];
  return (token) => {
    const firing = firingOf(channel.produce, token);
    const rest = token < 0 ? undefined : below?.(kept + token - tokensBefore(channel.produce, firing));
    return { actors: [name, ...rest?.actors ?? []], firings: [firing, ...rest?.firings ?? []] };
  };
}

/** Throws unless the actor has this firing in one iteration of its graph. */
export function requireFiring({ level, actor }: Located, firing: number, where: string): void {
  if (firing < level.firings[actor]) return;
  const name = show(level.graph.actors[actor].name);
  throw new UsageError(`${where}: ${name} has no firing ${firing}. Its firings are 0 to ${level.firings[actor] - 1n}.`);
}

/** The matrix, with a row per input channel and a column per firing. Each entry takes O(depth) time. */
export function dependencies(
  reader: Located,
  path: string,
  descent: Descent,
  chosen: readonly number[] | undefined,
): DependencyData {
  const { level, actor } = reader;
  const [inputs, repetitions] = [dataInputs(reader), Number(level.firings[actor])];
  const usual = Math.min(repetitions, USUAL_FIRINGS, Math.ceil(MOST_CELLS / 2 / inputs.length));
  const firings = chosen ?? Array.from({ length: usual }, (_, k) => k);
  for (const firing of firings) requireFiring(reader, firing, "dependencies()");
  if (firings.length * inputs.length > MOST_CELLS) {
    throw new LimitError(
      `dependencies(): the matrix of ${show(path)} passes ${MOST_CELLS} entries. Name fewer firings.`,
    );
  }
  const intervals = inputs.map((channel) => {
    const writerOf = writersOf(level, channel, descent);
    return firings.map((firing) => {
      const { from, to } = stretchOf(level, channel, firing, descent.outputDelays);
      return from < to ? { first: writerOf(from), last: writerOf(to - 1) } : null;
    });
  });
  const cut = !chosen && usual < repetitions;
  return {
    guarantee: "exact",
    complete: true,
    semantics: `firings count from 0 in one iteration of their graph; delays before outputs: ${descent.outputDelays}`,
    warnings: cut ? [`These are the first ${usual} of ${repetitions} firings. Choose others with { firings }.`] : [],
    actor: path,
    repetitions,
    channels: inputs.map(({ name }) => name),
    firings,
    intervals,
  };
}
