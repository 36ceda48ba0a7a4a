/** An ordinary graph as a hierarchy of one level, so that it has a virtual DAG too. */
import { ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { GraphModel } from "../../model/graph.ts";
import { HierarchyDraft } from "../../model/hierarchy_draft.ts";
import { Instance } from "../../transform/hierarchy/instance.ts";
import { requireIteration } from "../consistency/balance.ts";
import type { Nest, Resolved } from "../hierarchy/resolve.ts";

/** The one level of a consistent SDF or CSDF graph. Channels that are switched off are left out. */
export function asOneLevel(model: GraphModel, where: string): Resolved {
  const phased = model.actors.find(({ initialTime }) => initialTime) ??
    model.channels.find(({ threshold }) => threshold);
  if (phased) {
    throw new ModelError(
      `${where}: ${show(phased.name)} has initial phases or thresholds, which have no closed form here. ` +
        "Use precedences() or simulate().",
    );
  }
  const channels = model.channels.filter(({ produce }) => produce.some((rate) => rate > 0));
  const top: Nest = {
    instance: new Instance(new HierarchyDraft({ name: model.name }).freeze()),
    graph: { ...model, channels },
    nodes: model.actors.map(() => ({ type: "actor", rate: 0 })),
    delays: channels.map(() => ({ persistence: "private" })),
    firings: requireIteration(model, where).firings,
    conflict: null,
    idle: [],
  };
  return { top, levels: [top], warnings: [] };
}
