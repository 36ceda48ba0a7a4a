/** From the addresses of blocks to those of objects and ports. */
import { Arena, type Block, footprint, loneBlock } from "./arena.ts";
import { exclusionGraph } from "./exclusion.ts";
import type { BufferDag, Extent, Layout, PortUse, Stage, TaskSchedule } from "./objects.ts";
import { precedencesAt } from "./precedence.ts";

/** The extents of every object. */
export function extentsOf(dag: BufferDag, blocks: readonly Block[], addresses: ArrayLike<number>): Extent[][] {
  const extents = dag.objects.map((): Extent[] => []);
  blocks.forEach(({ members }, block) => {
    for (const { object, start, size, offset } of members) {
      extents[object].push({ start, size, address: addresses[block] + offset });
    }
  });
  return extents.map((own) => own.sort((a, b) => a.start - b.start));
}

/** Where the bytes of a port lie, in the order of its tokens. `start` counts within the port; neighbours are joined. */
export function portExtents({ extents }: Pick<Layout, "extents">, port: PortUse): Extent[] {
  const joined: Extent[] = [];
  let start = 0;
  for (const { size, address } of port.objects.flatMap((object) => extents[object])) {
    const last = joined.at(-1);
    if (last && last.address + last.size === address) joined[joined.length - 1] = { ...last, size: last.size + size };
    else joined.push({ start, size, address });
    start += size;
  }
  return joined;
}

/** Largest-first first-fit, without merging. */
export function firstFitLayout(dag: BufferDag, stage: Stage, schedule: TaskSchedule, alignment = 1): Layout {
  const blocks = dag.objects.map(loneBlock);
  const packing = { blocks, alignment, exclusions: exclusionGraph(dag, precedencesAt(dag, stage, schedule), "layout") };
  const arena = new Arena(packing);
  for (const b of [...blocks.keys()].sort((a, b) => blocks[b].size - blocks[a].size)) arena.place(b, arena.find(b));
  const { addresses } = arena;
  return {
    dag,
    stage,
    schedule,
    bytes: footprint(packing, addresses),
    extents: extentsOf(dag, blocks, addresses),
    matches: [],
  };
}
