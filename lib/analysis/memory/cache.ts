/** What keeps private write-back caches coherent under an allocation (Desnos 2014, section 6.3.1). */
import { roundUp } from "./arena.ts";
import { accessesOf } from "./buffer_dag.ts";
import { type Interval, lazyUnion } from "./division.ts";
import type { Layout } from "./objects.ts";

/** A call that a processor makes after a firing, before it tells other processors that the firing has ended. */
export interface CacheOperation {
  /** The processor that makes it. */
  readonly processor: string;
  /** The firing that it follows. */
  readonly after: string;
  /** `"write-back"` stores the dirty lines and then drops all; `"invalidate"` drops them without storing. */
  readonly operation: "write-back" | "invalidate";
  /** The first byte, at the start of a line. */
  readonly address: number;
  /** Bytes, in whole lines. */
  readonly size: number;
}

/** What `kept` leaves of `intervals`. Both are sorted and disjoint. */
function without(intervals: readonly Interval[], kept: readonly Interval[]): Interval[] {
  return intervals.flatMap(([start, end]) => {
    const rest: Interval[] = [];
    for (const [low, high] of kept.filter(([low, high]) => low < end && start < high)) {
      if (start < low) rest.push([start, low]);
      start = high;
    }
    return start < end ? [...rest, [start, end] as Interval] : rest;
  });
}

/**
 * After each task: a write-back of the outputs that leave its processor or its iteration, and an invalidation of its inputs
 * and working memory apart from what its outputs reuse. Beyond the thesis, a merged output with a reading consumer is
 * written back even if it stays: otherwise one reader's invalidation would drop data that the next still needs.
 */
export function cacheOperations(layout: Layout, line: number): CacheOperation[] {
  const { dag, dag: { tasks, objects }, schedule: { processors, orders }, extents, matches } = layout;
  const processorOf = new Map(orders.flatMap((order, processor) => order.map((task) => [task, processor] as const)));
  const [accesses, merged] = [accessesOf(dag), new Set(matches.map(({ target }) => target))];
  const lines = (own: readonly number[]) =>
    lazyUnion(
      own.flatMap((object) => extents[object]).filter(({ size }) => size > 0)
        .map(({ address, size }): Interval => [address - address % line, roundUp(address + size, line)]),
    );
  return orders.flatMap((order, processor) =>
    order.flatMap((task) => {
      const { name, inputs, outputs, working } = tasks[task];
      const [read, written] = [inputs, outputs].map((ports) => ports.flatMap((port) => port.objects));
      const leaving = written.filter((object) =>
        objects[object].kind !== "buffer" || processorOf.get(objects[object].consumer) !== processor ||
        (merged.has(object) && accesses[object].read !== undefined)
      );
      const dead = without(lines(working === undefined ? read : [...read, working]), lines(written));
      const calls = (operation: CacheOperation["operation"], ranges: readonly Interval[]) =>
        ranges.map(([address, end]) => ({
          processor: processors[processor],
          after: name,
          operation,
          address,
          size: end - address,
        }));
      return [...calls("write-back", lines(leaving)), ...calls("invalidate", dead)];
    })
  );
}
