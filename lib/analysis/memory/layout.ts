/** From the addresses of blocks to those of objects and ports. */
import type { Block } from "./arena.ts";
import type { BufferDag, Extent, Layout, PortUse } from "./objects.ts";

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
