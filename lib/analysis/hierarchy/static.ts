/** A hierarchy without parameters: PiSDF to IBSDF (Desnos 2014, section 8.2). */
import { ModelError } from "../../base/errors.ts";
import { indexByName, itemsByName } from "../../base/names.ts";
import { type Amount, amount } from "../../model/expression_value.ts";
import type { Actor } from "../../model/graph.ts";
import type { DelayEnd, HierarchyModel, NestedActor, NestedChannel, Phased } from "../../model/hierarchy.ts";
import { actorsByName } from "../../model/hierarchy_rules.ts";
import type { Time } from "../../model/time.ts";
import { ratesOf } from "../../transform/hierarchy/outline.ts";
import { type Nest, perLevel } from "./resolve.ts";

function phased(values: readonly Time[]): Phased {
  const amounts = values.map((value): Amount => amount(value, "A time"));
  return amounts.length === 1 ? amounts[0] : amounts;
}

function staticActor({ time, times, bestTime, ...rest }: Actor): NestedActor {
  return {
    ...rest,
    time: phased(time),
    ...times && { times: times.map((typed) => [typed.type, phased(typed.time)] as const) },
    ...bestTime && { bestTime: phased(bestTime) },
  };
}

function staticChannels({ instance, graph, nodes, delays }: Nest): NestedChannel[] {
  const written = itemsByName(instance.definition.channels);
  const present = indexByName(graph.actors);
  return graph.channels.flatMap(({ produce, consume, ...channel }, c) => {
    const original = written.get(channel.name);
    if (!original) return [];
    const hasOwnRate = (a: number) => nodes[a].type === "actor" && (!nodes[a].child || channel.role !== undefined);
    const fixed = ({ rate, ...end }: DelayEnd): DelayEnd => {
      const actor = actorsByName(instance.definition).get(end.actor) ?? { name: end.actor };
      return rate === undefined ? end : { ...end, rate: ratesOf(instance, actor, rate, channel.name) as number };
    };
    const { from, to, setter, getter, tokenType } = original;
    return [{
      ...channel,
      from,
      to,
      ...hasOwnRate(channel.from) && { produce: phased(produce) },
      ...hasOwnRate(channel.to) && { consume: phased(consume) },
      ...tokenType !== undefined && { tokenType },
      ...original.persistence && { persistence: original.persistence },
      ...setter && present.has(setter.actor) && delays[c].set !== undefined && { setter: fixed(setter) },
      ...getter && present.has(getter.actor) && delays[c].get !== undefined && { getter: fixed(getter) },
    }];
  });
}

/** The hierarchy below `top` with numbers for all expressions. What is switched off is left out. */
export function toStatic(top: Nest, where: string): HierarchyModel {
  const convert: (level: Nest) => HierarchyModel = perLevel((level) => {
    const { instance, graph, nodes } = level;
    const { name, persistence, totals } = instance.definition;
    const configurer = nodes.findIndex(({ configures }) => configures);
    if (configurer >= 0) {
      throw new ModelError(
        `${where}: ${instance.place("actor", graph.actors[configurer].name)} sets a parameter at run time, which ` +
          "a static hierarchy cannot. Choose a value with withParameters(), and use flatten().",
      );
    }
    const directions = new Map(instance.definition.interfaces.map((port) => [port.name, port.direction]));
    return {
      name,
      ...persistence && { persistence },
      ...totals && { totals },
      parameters: [],
      interfaces: graph.actors.flatMap(({ name }, a) =>
        directions.has(name) ? [{ name, direction: directions.get(name)!, rate: nodes[a].rate }] : []
      ),
      actors: graph.actors.flatMap((actor, a) => {
        const { type, child } = nodes[a];
        if (!child) return type === "actor" ? [staticActor(actor)] : [];
        return [{
          name: actor.name,
          subgraph: convert(child),
          ...actor.concurrency && { concurrency: actor.concurrency },
        }];
      }),
      channels: staticChannels(level),
      timings: [],
      settings: [],
      tokenSizes: [],
    };
  });
  return convert(top);
}
