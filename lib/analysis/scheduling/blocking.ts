/** A mapping under the blocking buffer semantics: a firing keeps its processor while it waits to read or to write. */
import { ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { Blocking } from "../../transform/implementation.ts";
import { Translation } from "../semantics/translation.ts";
import type { Running } from "./running.ts";

function obstacleOf({ scheduled, preparation, mapping }: Running): string | undefined {
  if (preparation) return "clusters follow no orders. Ask it of scheduledGraph() instead.";
  const [replicated] = mapping.replicas?.keys() ?? [];
  if (replicated !== undefined) return `actor ${show(replicated)} is replicated. Give it one processor.`;
  if (scheduled?.hazards?.length) return "buffers share addresses. Give each buffer addresses of its own.";
  const open = scheduled?.design.resources.find(({ name }) => !scheduled.orders.has(name));
  return open &&
    `the list scheduler finds no order for ${show(open.name)} within the capacities. Give one with order().`;
}

/** The scheduled graph under `blocking`; `undefined` for the default semantics, and for an inconsistent graph. */
export function translated(run: Running, blocking: Blocking | undefined, where: string): Translation | undefined {
  if (!blocking) return undefined;
  const obstacle = obstacleOf(run);
  if (obstacle) throw new ModelError(`${where} cannot use buffers: ${show(blocking.buffers)}, as ${obstacle}`);
  return run.scheduled && new Translation(run.graph, blocking, where);
}
