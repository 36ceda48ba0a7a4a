/** How a graph shows itself. */
import { plural } from "../../base/text.ts";
import type { GraphModel } from "../../model/graph.ts";
import { graphClass } from "../../model/graph_queries.ts";
import { graphFigure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";

/** The graph's class and size, and a row per channel. */
export function presentGraph(model: GraphModel): Presentation {
  const { name, actors, channels } = model;
  const size = `${plural(actors.length, "actor")} and ${plural(channels.length, "channel")}`;
  return {
    finding: `${name}: ${graphClass(model).toUpperCase()} graph of ${size}.`,
    figure: () => graphFigure(model),
    rows: () =>
      channels.map((channel) => ({
        channel: channel.name,
        from: actors[channel.from].name,
        to: actors[channel.to].name,
        produce: channel.produce.join(","),
        consume: channel.consume.join(","),
        tokens: channel.tokens,
        capacity: channel.capacity ?? null,
      })),
  };
}
