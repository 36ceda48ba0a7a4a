/** Choosing among the times per processor type. */
import { ModelError } from "../base/errors.ts";
import { show, suggest } from "../base/text.ts";
import type { Actor, GraphModel } from "../model/graph.ts";
import { timeOn } from "../model/graph_queries.ts";

/** The actor with its time on `type` as its default time. Its `bestTime` belongs to the old default, and goes with it. */
export function actorOnType(actor: Actor, type: string | undefined): Actor {
  const time = timeOn(actor, type);
  if (time === actor.time) return actor;
  if (!time) {
    const hint = suggest(type ?? "", actor.times?.map((entry) => entry.type) ?? [], "types that it runs on");
    throw new ModelError(`Actor ${show(actor.name)} has no time for processor type ${show(type)}. ${hint}`);
  }
  const { bestTime: _bestTime, ...rest } = actor;
  return { ...rest, time };
}

/** The graph as it runs on processors of one type. */
export function onProcessorType(model: GraphModel, type: string): GraphModel {
  if (!model.actors.some((actor) => actor.times)) {
    throw new ModelError(
      `No actor of ${show(model.name)} has times per processor type. Give them as in { times: { ${show(type)}: 10 } }.`,
    );
  }
  return { ...model, actors: model.actors.map((actor) => actorOnType(actor, type)) };
}
