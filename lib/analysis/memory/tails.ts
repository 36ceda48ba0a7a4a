/** A delay needs a tail only while its head may be rewritten before it has been read. */
import type { Digraph } from "../../math/digraph.ts";
import { type BufferDag, type Delay, type MemoryObject, NONE } from "./objects.ts";
import { pathsExist } from "./precedence.ts";

/** The same iteration, in which the producers of these delays write into their heads. */
function withoutTailsOf(dag: BufferDag, delays: readonly Delay[]): BufferDag {
  if (delays.length === 0) return dag;
  const [all, headOf] = [dag.objects.slice(), new Map(delays.map(({ head, tail }) => [tail!, head]))];
  for (const [tail, head] of headOf) all[head] = { ...all[head], producer: all[tail].producer };
  const [objects, moved]: [MemoryObject[], number[]] = [[], []];
  // A head comes before its tail, and only bodies and tails follow a tail.
  all.forEach((object, o) => moved.push(headOf.get(o) ?? objects.push(object) - 1));
  return {
    ...dag,
    objects,
    tasks: dag.tasks.map((task) => (
      { ...task, outputs: task.outputs.map((port) => ({ ...port, objects: port.objects.map((o) => moved[o]) })) }
    )),
    delays: dag.delays.map(({ body, tail, ...delay }) => ({
      ...delay,
      ...body !== undefined && { body: moved[body] },
      ...tail !== undefined && !headOf.has(tail) && { tail: moved[tail] },
    })),
  };
}

/** Drops the tails whose head is read before they are written under `precedences`; without those, every tail. */
export function withoutTails(dag: BufferDag, precedences?: Digraph): BufferDag {
  const delays = dag.delays.filter(({ tail }) => tail !== undefined);
  if (!precedences || delays.length === 0) return withoutTailsOf(dag, delays);
  const pairs = delays.map(({ head, tail }) => [dag.objects[head].consumer, dag.objects[tail!].producer] as const);
  const readFirst = pathsExist(precedences, pairs);
  return withoutTailsOf(dag, delays.filter((_, i) => readFirst[i]));
}

/** The objects, in which a head that may be rewritten before it is read never dies. */
export function withLastingHeads(objects: readonly MemoryObject[], precedences: Digraph): MemoryObject[] {
  const heads = objects.filter(({ kind, producer }) => kind === "head" && producer !== NONE);
  const readFirst = pathsExist(precedences, heads.map(({ consumer, producer }) => [consumer, producer]));
  const lasting = new Set(heads.filter((_, i) => !readFirst[i]));
  return objects.map((object) => lasting.has(object) ? { ...object, producer: NONE, consumer: NONE } : object);
}
