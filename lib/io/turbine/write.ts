/** Writes a graph as a Turbine file that means the same to Turbine and to our reader. */
import { consistency } from "../../analysis/consistency/consistency.ts";
import { ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import type { Actor, Channel, GraphModel } from "../../model/graph.ts";
import { graphClass } from "../../model/graph_queries.ts";
import type { Time } from "../../model/time.ts";
import { makeExplicit, type Origin } from "../../transform/explicit.ts";
import { actorToJson, channelToJson, present } from "../json/graph.ts";
import { decimalText } from "../numbers.ts";
import type { Json } from "../plain_json.ts";
import { NOTE } from "./lines.ts";

type Note = Readonly<Record<string, Json | undefined>>;

/** `line`, below a comment with `note` unless that is empty. */
function withNote(note: Note, line: string): string {
  const text = JSON.stringify(present(note));
  return text === "{}" ? line : `${NOTE}${text}\n${line}`;
}

function phases(initial: readonly unknown[] | undefined, cyclic: readonly unknown[]): string {
  return initial ? `${initial.join(",")};${cyclic.join(",")}` : cyclic.join(",");
}

function durations(actor: Actor): string {
  const decimal = (time: Time): string => {
    const text = decimalText(time);
    if (text !== undefined) return text;
    throw new ModelError(
      `Turbine reads decimal times only, but actor ${show(actor.name)} takes ${Rational.from(time)}. ` +
        "Use a smaller time unit, or save as .json.",
    );
  };
  return phases(actor.initialTime?.map(decimal), actor.time.map(decimal));
}

function withThresholds(rates: readonly number[], thresholds: readonly number[] = rates): string[] {
  return rates.map((rate, phase) => rate === thresholds[phase] ? `${rate}` : `${rate}:${thresholds[phase]}`);
}

function arcLine(channel: Channel, ids: readonly string[]): string {
  const { from, to, tokens, produce, consume, threshold, initialProduce, initialConsume, initialThreshold } = channel;
  const initial = initialConsume && withThresholds(initialConsume, initialThreshold);
  const rates = `${phases(initialProduce, produce)} ${phases(initial, withThresholds(consume, threshold))}`;
  return `(${ids[from]},${ids[to]}) ${tokens} ${rates}`;
}

function arcNote({ actors, channels }: GraphModel, origin: Origin): Note {
  if (origin.kind === "concurrency") return { concurrencyOf: actors[origin.actor].name };
  const channel = channels[origin.channel];
  if (origin.kind === "space") return { capacityOf: channel.name };
  const { name, from, to, tokenSize, fromPort, toPort, role } = channelToJson(channel, actors);
  const implied = name === `${from}->${to}` && channel.capacity === undefined;
  return { name: implied ? undefined : name, tokenSize, fromPort, toPort, role };
}

/** The graph as a `.tur` file. Capacities and concurrency limits become marked arcs. */
export function writeTurbine(model: GraphModel): string {
  const { cycles } = consistency(model);
  if (!cycles) {
    throw new ModelError(
      `A Turbine file states repetition factors, but ${show(model.name)} is inconsistent and has none. ` +
        "See consistency() for the rates that conflict, or save as .json or .xml.",
    );
  }
  const { model: { actors, channels }, origins } = makeExplicit(model);
  const plain = actors.every(({ name }) => /^[\w.-]+$/.test(name));
  const ids = actors.map(({ name }, a) => plain ? name : String(a));
  const title = model.name.replace(/[^\w.-]+/g, "_");
  const type = graphClass(model).toUpperCase().replace("HSDF", "SDF");
  const tasks = actors.map((actor, a) => {
    const { name, bestTime, times, memory, kind, role } = actorToJson(actor);
    const note = { name: name === ids[a] ? undefined : name, bestTime, times, memory, kind, role };
    return withNote(note, `${ids[a]} ${cycles[actor.name]} ${durations(actor)}`);
  });
  const note = { name: title === model.name ? undefined : model.name, concurrency: model.defaultConcurrency };
  return [
    "# name type",
    withNote(note, `${title} ${type}`),
    "# tasks arcs",
    `${actors.length} ${channels.length}`,
    "# id repetitionFactor durations",
    ...tasks,
    "# (source,target) initialTokens production consumption",
    ...channels.map((channel, c) => withNote(arcNote(model, origins[c]), arcLine(channel, ids))),
    "",
  ].join("\n");
}
