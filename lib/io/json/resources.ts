/** Resource-aware graphs in our own JSON. */
import * as check from "../../base/check.ts";
import { poolChecks, poolOptions, ResourceDraft, type ResourceModel } from "../../model/resources.ts";
import { at } from "../source.ts";
import { type Fields, fields, type JsonObject } from "./envelope.ts";
import { graphFromJson, graphToJson, present } from "./graph.ts";
import type { JsonDocument } from "./parse.ts";

/** The model without an envelope. A pool has its name and the options of `pool()`. */
export function resourcesToJson({ graph, pools }: ResourceModel): JsonObject {
  const plain = (value: Map<string, number> | number | undefined) =>
    value instanceof Map ? Object.fromEntries(value) : value;
  return {
    graph: graphToJson(graph),
    pools: pools.map((pool) => {
      const { capacity, claim, release, hold, occupied } = poolOptions(pool, graph);
      return present({
        name: pool.name,
        capacity,
        claim: plain(claim),
        release: plain(release),
        hold: plain(hold),
        occupied,
      });
    }),
  };
}

/** Reads what {@link resourcesToJson} wrote. `body` is a part of `document`, whose places the errors give. */
export function resourcesFromJson(body: Fields, document: JsonDocument): ResourceModel {
  const pools = at(document.locate(body), () => {
    const given = check.options(body, "The resource-aware graph", { graph: fields, pools: check.list(fields, 1) });
    check.required(given.graph, '"graph"', '"graph": { "actors": [] }');
    return check.required(given.pools, '"pools"', '"pools": [{ "name": "processors", "capacity": 2, "hold": 1 }]');
  });
  const draft = new ResourceDraft({ graph: graphFromJson(body.graph, document), pools: [] });
  pools.forEach((entry, i) =>
    at(document.locate(entry), () => {
      const { name, ...options } = check.options(entry, `pools[${i}]`, { name: check.name, ...poolChecks });
      draft.pool(check.name(name, `pools[${i}]: name`), options, `pools[${i}]`);
    })
  );
  return draft.freeze();
}
