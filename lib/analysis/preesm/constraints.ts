/** Where the actors of a flattened scenario may run. */
import { nameSupply } from "../../base/names.ts";
import { listOf } from "../../base/text.ts";
import { gcd } from "../../math/integer.ts";
import type { Deployment } from "../../model/deployment.ts";
import type { Actor, Channel, GraphModel } from "../../model/graph.ts";
import { timeOn } from "../../model/graph_queries.ts";
import { type MappingModel, openMapping } from "../../model/mapping.ts";
import { partsOf, type Processor } from "../../model/platform.ts";

/** The path of a flat actor, without the firing numbers that flattening has added. */
export function actorPath({ name }: Actor): string {
  return name.replace(/\[\d+\](?=\/|$)/g, "");
}

/** Returns the test of whether an actor of the flat graph may run on a processor. */
export function eligibility({ allowed, special }: Deployment): (actor: Actor, processor: Processor) => boolean {
  const lists = new Map(allowed);
  return (actor, { name, type }) => {
    const own = lists.get(actor.name) ?? lists.get(actorPath(actor));
    const list = own ?? (actor.kind && special.length > 0 ? special : undefined);
    return (list?.includes(name) ?? true) && timeOn(actor, type) !== undefined;
  };
}

/** The same bytes in the largest tokens that the rates allow. A mapping moves each token on its own, and a pixel is one. */
function inBlocks(channel: Channel): Channel {
  const { produce, consume, tokens, capacity, tokenSize = 1, role } = channel;
  const block = [...produce, ...consume, capacity ?? 0].reduce(gcd, tokens);
  if (role !== undefined || block <= 1 || !Number.isSafeInteger(block * tokenSize)) return channel;
  return {
    ...channel,
    produce: produce.map((rate) => rate / block),
    consume: consume.map((rate) => rate / block),
    tokens: tokens / block,
    tokenSize: tokenSize * block,
    ...capacity !== undefined && { capacity: capacity / block },
  };
}

/**
 * An open mapping that obeys the constraints. Mappings know eligibility by processor type only, so processors of one
 * type that admit different actors get types of their own, such as "x86 (Core0)".
 */
export function constrainedMapping(graph: GraphModel, deployment: Deployment): MappingModel {
  const [{ platform }, mayRun] = [deployment, eligibility(deployment)];
  const processors = partsOf(platform, "processor");
  const admitted = (processor: Processor) => graph.actors.map((actor) => Number(mayRun(actor, processor))).join("");
  const classes = [...Map.groupBy(processors, (processor) => `${processor.type} ${admitted(processor)}`).values()];
  const fresh = nameSupply();
  const types = classes.map((members) => {
    const { type = "processor" } = members[0];
    const alone = processors.filter((other) => other.type === members[0].type).length === members.length;
    return fresh(alone ? type : `${type} (${listOf(members.map(({ name }) => name), 3)})`);
  });
  const typeOf = new Map(classes.flatMap((members, k) => members.map(({ name }) => [name, types[k]])));
  const actors = graph.actors.map((actor) => {
    const times = classes.flatMap(([first], k) =>
      mayRun(actor, first) ? [{ type: types[k], time: timeOn(actor, first.type)! }] : []
    );
    return actor.times || times.length < classes.length ? { ...actor, times } : actor;
  });
  const parts = platform.parts.map((part) =>
    part.kind === "processor" ? { ...part, type: typeOf.get(part.name) } : part
  );
  return openMapping({ ...graph, actors, channels: graph.channels.map(inBlocks) }, { ...platform, parts });
}
