/** How a liveness verdict shows itself. */
import type { RateConflict } from "../../analysis/consistency/consistency.ts";
import type { DependencyCycle, LivenessData, StarvedLink } from "../../analysis/liveness/liveness.ts";
import type { Remedy } from "../../analysis/liveness/remedy.ts";
import { listOf, plural } from "../../base/text.ts";
import type { GraphModel } from "../../model/graph.ts";
import { graphFigure } from "../figures.ts";
import type { GraphFigureOptions } from "../graph_figure.ts";
import type { Presentation } from "../presentation.ts";

function route({ actors, links }: DependencyCycle): string {
  const shown = actors.length > 8 ? [...actors.slice(0, 7), `(${actors.length - 7} more)`] : actors;
  return [...shown, links.at(-1)!.to].join(" → ");
}

function lacks({ needs, missing }: StarvedLink): string {
  return needs === "space" ? `space for ${plural(missing, "token")}` : plural(missing, "token");
}

/** The changes of a remedy, in words. */
export function describeRemedy(model: GraphModel, { capacities, tokens }: Remedy): string {
  const changes = model.channels.flatMap(({ name, tokens: old, capacity }) => [
    ...Object.hasOwn(tokens, name) ? [`${plural(BigInt(tokens[name]) - BigInt(old), "more token")} on ${name}`] : [],
    ...Object.hasOwn(capacities, name) ? [`capacity ${capacities[name]} instead of ${capacity} on ${name}`] : [],
  ]);
  return listOf(changes, 4);
}

/** Where a graph starves, in words, with the notes, figure and rows that show it. */
export function starvationParts(
  model: GraphModel,
  cycle: DependencyCycle<StarvedLink>,
  drawing: GraphFigureOptions = {},
): Omit<Presentation, "finding"> & { place: string } {
  const { links, channels } = cycle;
  const byChannel = Map.groupBy(links, (link) => link.channel);
  return {
    place: links[0].from === links.at(-1)!.to ? `the cycle ${route(cycle)}` : `channel ${channels[0]}`,
    notes: links.slice(0, 6).map((link) =>
      `After ${plural(link.fired, "firing")}, ${link.to} lacks ${lacks(link)} on ${link.channel}.`
    ),
    figure: () =>
      graphFigure(model, {
        title: `Deadlock of ${model.name}`,
        ...drawing,
        marked: { actors: links.flatMap((link) => [link.from, link.to]), channels },
        markLabel: "starved cycle",
        channelNote: ({ name }) => byChannel.get(name)?.map((link) => `${link.to} lacks ${lacks(link)}`).join("\n"),
      }),
    rows: () => links.map(({ to, channel, needs, missing, fired }) => ({ actor: to, fired, channel, needs, missing })),
  };
}

/** An inconsistent graph, as an obstacle to liveness. */
export function presentConflict(model: GraphModel, conflict: RateConflict): Presentation {
  const cause = `the rates of ${listOf(conflict.channels)} multiply to ${conflict.gain} instead of 1`;
  return {
    finding: `${model.name} is inconsistent, so it cannot run for ever in bounded memory: ${cause}.`,
    figure: () =>
      graphFigure(model, { title: `Rates of ${model.name}`, marked: conflict, markLabel: "conflicting rates" }),
    rows: () => conflict.steps.map((step) => ({ ...step })),
  };
}

function verdictSentence({ name }: GraphModel, { live, method, complete, cycleMean, work }: LivenessData): string {
  const test = method?.toUpperCase();
  if (!live && !complete) return `Whether ${name} is live is unknown: the search reached its limit. Raise timeLimit.`;
  if (!live) {
    const reason = cycleMean?.ge(0)
      ? `a cycle has mean weight ${cycleMean}, which is not negative`
      : "a switched-off channel lies on a cycle";
    return `${test} cannot tell whether ${name} is live: ${reason}. The default method decides it.`;
  }
  if (work?.execution === 0) return `${name} is live: it has no cycle that could block.`;
  if (method === "execution") return `${name} is live: every actor completes an iteration.`;
  const mean = cycleMean ? `, with a mean of at most ${cycleMean}` : "";
  return `${name} is live by ${test}: every cycle has negative weight${mean}.`;
}

/** The verdict, over the graph with its starved, conflicting or critical cycle. */
export function presentLiveness(model: GraphModel, data: LivenessData): Presentation {
  const { starvedCycle, remedy, conflict, criticalCycle, status, method, cycleMean } = data;
  if (conflict) return presentConflict(model, conflict);
  if (starvedCycle && remedy) {
    const { place, ...parts } = starvationParts(model, starvedCycle);
    return {
      finding: `${model.name} deadlocks on ${place}; ${describeRemedy(model, remedy)} would free it.`,
      ...parts,
    };
  }
  const title = `Liveness of ${model.name}`;
  const marked = method !== "execution" && criticalCycle ? criticalCycle : undefined;
  return {
    finding: verdictSentence(model, data),
    figure: () => graphFigure(model, { title, marked, markLabel: `cycle of mean weight ${cycleMean}` }),
    rows: () => [{ graph: model.name, status, method, cycleMean }],
  };
}
