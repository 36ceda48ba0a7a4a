/** A trace as stretches of time on each tile. */
import type { Mark, Trace } from "./trace.ts";

/** An activity from its mark to the tile's next. */
export interface Segment extends Mark {
  /** For the last one of a tile, the end of the trace. */
  readonly end: number;
  /** Whether it is still going on at the end of the trace. */
  readonly open: boolean;
}

/** The segments of each tile, in order. */
export function segmentsOf({ marks, end }: Trace, tiles: number): Segment[][] {
  const own = Map.groupBy(marks, ({ tile }) => tile);
  return Array.from(
    { length: tiles },
    (_, tile) =>
      (own.get(tile) ?? []).map((mark, i, all) => ({
        ...mark,
        end: all[i + 1]?.time ?? end,
        open: i + 1 === all.length,
      })),
  );
}
