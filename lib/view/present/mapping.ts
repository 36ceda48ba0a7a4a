/** How a mapping shows itself. */
import { plural } from "../../base/text.ts";
import type { MappingModel } from "../../model/mapping.ts";
import type { Presentation } from "../presentation.ts";

/** How much is decided, and a row per actor. */
export function presentMapping({ graph, platform, places }: MappingModel): Presentation {
  return {
    finding: `${graph.name} on ${platform.name}: ${places.size} of ${plural(graph.actors.length, "actor")} assigned.`,
    rows: () => graph.actors.map(({ name }) => ({ actor: name, place: places.get(name) ?? null })),
  };
}
