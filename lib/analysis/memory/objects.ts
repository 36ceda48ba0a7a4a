/** The memory objects of one iteration, and the firings that use them, as plain data. */
import type { ActorKind, GraphModel, PortAccess } from "../../model/graph.ts";
import type { Stage } from "./choices.ts";

/** Stands for the boundary between iterations, or for no channel or actor. */
export const NONE = -1;

/**
 * `"buffer"`: tokens that one firing makes and another takes in the same iteration. `"working"`: a firing's own
 * memory. `"head"`: delayed tokens that this iteration takes. `"body"`: those that later iterations take. `"tail"`:
 * new delayed tokens that cannot go into their head, since it may still be in use.
 */
export type ObjectKind = "buffer" | "working" | "head" | "body" | "tail";

/** Bytes that are born together and die together. */
export interface MemoryObject {
  readonly name: string;
  readonly kind: ObjectKind;
  /** In bytes. */
  readonly size: number;
  /** The position of its channel in the graph; `NONE` for working memory. */
  readonly channel: number;
  /** The task that writes it; `NONE` if the boundary does. A head's producer runs after its consumer. */
  readonly producer: number;
  /** The task that reads it; `NONE` if the boundary does. */
  readonly consumer: number;
}

/** The bytes of one firing at one port. */
export interface PortUse {
  readonly channel: number;
  /** The objects that hold them, in the order of the tokens. With `forks` there is at most one. */
  readonly objects: readonly number[];
  /** The port's annotation, or that which a special actor implies. Absent if the task may read and write. */
  readonly access?: PortAccess;
}

/** A firing, or a fork or join that was inserted next to one. */
export interface Task {
  readonly name: string;
  /** The position of the actor in the graph; `NONE` for an inserted task. */
  readonly actor: number;
  /** Which of the actor's firings in an iteration, from 0. For an inserted task, the task that it serves. */
  readonly firing: number;
  readonly kind?: ActorKind;
  /** One entry per data channel, in port order, also where the rate is 0. */
  readonly inputs: readonly PortUse[];
  readonly outputs: readonly PortUse[];
  /** The object that is its working memory. */
  readonly working?: number;
}

/**
 * Tokens that cross iterations. The producer writes `tail`, or `head` if there is no tail. Between two iterations the
 * written bytes join the end of `body`, and the first bytes of that queue move to `head`.
 */
export interface Delay {
  readonly head: number;
  readonly body?: number;
  readonly tail?: number;
  /** At the start, the head holds the channel's initial tokens from this one on. */
  readonly first: number;
  /** The tokens that the channel moves per iteration. Slot k of the body starts with token `first + (k + 1) * stride`. */
  readonly stride: number;
}

/** One iteration. The firings come first among the tasks, actor by actor. */
export interface BufferDag {
  /** The graph; if it has initial phases or thresholds, its steady state without them. */
  readonly model: GraphModel;
  readonly tasks: readonly Task[];
  /** The task of each actor's first firing, and at the end the number of firings. */
  readonly firstTask: readonly number[];
  readonly objects: readonly MemoryObject[];
  readonly delays: readonly Delay[];
  /** Pairs of tasks that a capacity, a concurrency limit or a channel without data puts in order. */
  readonly waits: readonly (readonly [number, number])[];
  readonly warnings: readonly string[];
}

/** One iteration on some processors. */
export interface TaskSchedule {
  readonly processors: readonly string[];
  /** The tasks of each processor, in order. */
  readonly orders: readonly (readonly number[])[];
  /** When each task starts, if all start as early as they can. */
  readonly start: readonly number[];
  readonly end: readonly number[];
  /** Says so if these orders are only part of those that were asked for. */
  readonly warning?: string;
}

/** A claim that `length` bytes of an input may lie at the addresses of as many bytes of an output. */
export interface Match {
  readonly task: number;
  /** The input's object. */
  readonly source: number;
  /** May lie outside the object, like `targetStart`. */
  readonly sourceStart: number;
  /** The output's object. */
  readonly target: number;
  readonly targetStart: number;
  readonly length: number;
}

/** Consecutive bytes of an object at consecutive addresses. */
export interface Extent {
  /** The first byte, counted within the object. */
  readonly start: number;
  /** How many bytes. */
  readonly size: number;
  /** Where the first lies in the arena. */
  readonly address: number;
}

/** Where every byte lies, and the executions in which that is safe. Iterations never overlap. */
export interface Layout {
  readonly dag: BufferDag;
  readonly stage: Stage;
  /** Binding from `"post-scheduling"` on. Before, it is one example among all orders that respect buffers and waits. */
  readonly schedule: TaskSchedule;
  /** The size of the arena. */
  readonly bytes: number;
  /** Per object, its extents by rising `start`. Only a buffer that merging has divided has several. */
  readonly extents: readonly (readonly Extent[])[];
  /** The matches that were applied: the only places where an input and an output of a task share addresses. */
  readonly matches: readonly Match[];
}
