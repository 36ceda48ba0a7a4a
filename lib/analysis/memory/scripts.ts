/** Memory scripts, their five rules, and the matches of the special actors (Desnos et al. 2016, section 4). */
import * as check from "../../base/check.ts";
import { ModelError, SluiceError, UsageError } from "../../base/errors.ts";
import { lookUp } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { sum } from "../../math/integer.ts";
import { actorFinder } from "../../model/graph_queries.ts";
import type { BufferDag, Match, PortUse, Task } from "./objects.ts";

/** The bytes of a port from `start` up to, but without, `end`. */
export interface ByteRange {
  /** The port's name, or its channel's if it has none. */
  readonly port: string;
  /** May be negative: such virtual bytes reserve room before the buffer. */
  readonly start: number;
  /** May lie beyond the buffer, likewise. */
  readonly end: number;
}

/** The buffer of one firing at one port. As a range, it is all of its bytes. */
export interface ScriptBuffer extends ByteRange {
  /** Bytes, not tokens. */
  readonly size: number;
  /** Some of its bytes. */
  range(start: number, end: number): ByteRange;
}

/** What a memory script is given, once per firing of its actor. */
export interface ScriptContext {
  /** Which of the actor's firings in an iteration, from 0. */
  readonly firing: number;
  /** The input buffers, in port order. */
  readonly inputs: readonly ScriptBuffer[];
  /** The output buffers, in port order. */
  readonly outputs: readonly ScriptBuffer[];
  /** The input buffer with this port name or channel name. */
  input(name: string): ScriptBuffer;
  /** The output buffer with this port name or channel name. */
  output(name: string): ScriptBuffer;
  /** Promises that the actor still works if these input bytes and these output bytes have the same addresses. */
  match(input: ByteRange, output: ByteRange): void;
}

/** Says which input and output bytes of an actor may share addresses. Sluice trusts it: it cannot see the actor's code. */
export type MemoryScript = (context: ScriptContext) => void;

interface Side {
  readonly isInput: boolean;
  readonly object: number;
  readonly size: number;
}

/** A broadcast that repeats its input more often than this gets no matches for the further repetitions. */
const MOST_REPEATS = 256;

function sizeOf({ objects }: BufferDag, port: PortUse): number {
  return sum(port.objects.map((object) => objects[object].size));
}

function words({ port, start, end }: ByteRange): string {
  return `bytes [${start}, ${end}) of ${show(port)}`;
}

/** The rule that a match breaks, and how. `earlier` are the ranges of the same output that are matched already. */
function brokenRule(a: ByteRange, b: ByteRange, source: Side, target: Side, earlier: readonly ByteRange[]) {
  const length = a.end - a.start;
  if (length !== b.end - b.start) {
    return `R1: the ranges have ${length} and ${b.end - b.start} bytes. Give both the same length.`;
  }
  if (!source.isInput || target.isInput) return "R2: a match joins an input to an output. Pass the input first.";
  if (length === 0) return undefined;
  const twice = earlier.find(({ start, end }) => start < b.end && b.start < end);
  if (twice) {
    const both = { ...b, start: Math.max(b.start, twice.start), end: Math.min(b.end, twice.end) };
    return `R3: ${words(both)} are matched twice. Give each output byte one source.`;
  }
  for (const [range, { size }] of [[a, source], [b, target]] as const) {
    if (range.end > 0 && range.start < size) continue;
    return `R4: ${words(range)} lie wholly outside its ${size} bytes. Include a real byte on each side.`;
  }
  const before = Math.min(-a.start, -b.start), after = Math.min(a.end - source.size, b.end - target.size);
  const gap = [source.size - a.start, -b.start, target.size - b.start, -a.start];
  const [start, end] = before > 0
    ? [0, before]
    : after > 0
    ? [length - after, length]
    : gap[0] < gap[1]
    ? gap
    : gap.slice(2);
  if (start >= end) return undefined;
  const virtual = words({ ...a, start: a.start + start, end: a.start + end });
  return `R5: ${virtual} lie outside it, and so do their partners. Pair virtual bytes with real ones only.`;
}

/** Runs a script for one firing. */
function scriptMatches(dag: BufferDag, task: number, script: MemoryScript, where: string): Match[] {
  const [{ actor, firing, inputs, outputs }, { actors, channels }] = [dag.tasks[task], dag.model];
  const place = `${where}: the memory script of actor ${show(actors[actor].name)} (firing ${firing})`;
  const [sides, matched, matches] = [new Map<unknown, Side>(), new Map<Side, ByteRange[]>(), [] as Match[]];
  const byte = check.whole(-(2 ** 50), 2 ** 50);
  const buffers = (uses: readonly PortUse[], isInput: boolean) => {
    const named = new Map<string, ScriptBuffer>();
    const list = uses.map((use) => {
      const { name, fromPort, toPort } = channels[use.channel];
      const side = { isInput, object: use.objects[0], size: sizeOf(dag, use) };
      const port = (isInput ? toPort : fromPort)?.name ?? name;
      const known = <T extends ByteRange>(range: T) => (sides.set(range, side), Object.freeze(range));
      const range = (first: number, last: number) => {
        const start = byte(first, `${place}: the start of a range of ${show(port)}`);
        return known({
          port,
          start,
          end: check.whole(start, 2 ** 50)(last, `${place}: the end of a range of ${show(port)}`),
        });
      };
      const buffer = known({ port, start: 0, end: side.size, size: side.size, range });
      named.set(port, buffer).set(name, named.get(name) ?? buffer);
      return buffer;
    });
    return { list, find: (name: string) => lookUp(named, name, isInput ? "input" : "output", place) };
  };
  const match = (a: ByteRange, b: ByteRange) => {
    const [source, target] = [a, b].map((range) =>
      sides.get(range) ??
        check.reject(range, `${place}: an argument of match()`, "a buffer of this firing or its range()")
    );
    const earlier = matched.get(target) ?? matched.set(target, []).get(target)!;
    const broken = brokenRule(a, b, source, target, earlier);
    if (broken) throw new ModelError(`${place} matches ${words(a)} with ${words(b)}, which breaks rule ${broken}`);
    if (a.start === a.end) return;
    earlier.push(b);
    const [sourceStart, targetStart, length] = [a.start, b.start, a.end - a.start];
    matches.push({ task, source: source.object, sourceStart, target: target.object, targetStart, length });
  };
  const [read, written] = [buffers(inputs, true), buffers(outputs, false)];
  let returned: unknown;
  try {
    returned = script({
      firing,
      inputs: read.list,
      outputs: written.list,
      input: read.find,
      output: written.find,
      match,
    });
  } catch (cause) {
    if (cause instanceof SluiceError) throw cause;
    throw new ModelError(`${place} failed: ${cause instanceof Error ? cause.message : show(cause)}`, { cause });
  }
  if (returned instanceof Promise) throw new UsageError(`${place} is async. Call match() before it returns.`);
  return matches;
}

/** The outputs, end to end, repeat the inputs, end to end. A round buffer aligns their ends, the others their starts. */
function specialMatches(dag: BufferDag, task: number): Match[] {
  const { kind, inputs, outputs } = dag.tasks[task];
  const [sources, targets] = [inputs, outputs].map((ports) =>
    ports.flatMap(({ objects }) => objects).filter((object) => dag.objects[object].size > 0)
  );
  const [taken, made] = [inputs, outputs].map((ports) => sum(ports.map((port) => sizeOf(dag, port))));
  const matches: Match[] = [];
  if (taken === 0) return matches;
  let [next, sourceStart] = [0, 0];
  const skip = (bytes: number) => {
    for (
      sourceStart += bytes % taken;
      sourceStart >= dag.objects[sources[next]].size;
      next = (next + 1) % sources.length
    ) {
      sourceStart -= dag.objects[sources[next]].size;
    }
  };
  if (kind === "round-buffer") skip(taken - made % taken);
  for (const target of targets) {
    const { size } = dag.objects[target];
    const matched = Math.min(size, MOST_REPEATS * taken);
    for (let targetStart = 0, length; targetStart < matched; targetStart += length) {
      length = Math.min(matched - targetStart, dag.objects[sources[next]].size - sourceStart);
      matches.push({ task, source: sources[next], sourceStart, target, targetStart, length });
      skip(length);
    }
    skip(size - matched);
  }
  return matches;
}

/** The matches of all tasks that pass `wanted`. A script replaces the matches of a special actor. `dag` needs forks. */
export function matchesOf(
  dag: BufferDag,
  scripts: ReadonlyMap<string, MemoryScript>,
  where: string,
  wanted: (task: Task) => boolean = () => true,
): Match[] {
  const find = actorFinder(dag.model, `${where}: scripts`);
  const byActor = new Map([...scripts].map(([name, script]) => [find(name), script]));
  return dag.tasks.flatMap((task, t) => {
    if (!wanted(task)) return [];
    const script = byActor.get(task.actor);
    return script ? scriptMatches(dag, t, script, where) : task.kind ? specialMatches(dag, t) : [];
  });
}
