/** How a normalisation and the precedences of a channel show themselves. */
import type { NormalisationData } from "../../analysis/normalisation/normalisation.ts";
import type { PrecedenceData } from "../../analysis/normalisation/precedences.ts";
import { listOf, plural } from "../../base/text.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { Presentation } from "../presentation.ts";

/** The rate of each actor, over a row per channel. */
export function presentNormalisation({ name, actors, channels }: GraphModel, data: NormalisationData): Presentation {
  const rates = listOf(actors.map((actor) => `${data.rates[actor.name]} for ${actor.name}`), 6);
  return {
    finding: channels.length === 0
      ? `${name} has no channel to normalise.`
      : `Normalised, ${name} has the rates ${rates}.`,
    rows: () =>
      channels.map(({ name, from, to, tokens }) => ({
        channel: name,
        from: actors[from].name,
        to: actors[to].name,
        multiplier: data.multipliers[name],
        step: data.steps[name],
        tokens,
        "useful tokens": tokens - tokens % data.steps[name],
        "normalised tokens": BigInt(tokens) * BigInt(data.multipliers[name]),
      })),
  };
}

/** A row per pair of firings. */
export function presentPrecedences({ actors, channels }: GraphModel, c: number, data: PrecedenceData): Presentation {
  const [source, target] = [actors[channels[c].from].name, actors[channels[c].to].name];
  const [first] = data.pairs;
  const example = first
    ? `: its firing ${first.consumer} is the first to wait, for firing ${first.producer} of ${source}`
    : "";
  return {
    finding: `${data.channel} puts ${plural(data.pairs.length, "precedence")} on the first ${
      plural(data.firings, "firing")
    } of ${target}${example}.`,
    notes: first ? ["Firings count from 0."] : [],
    rows: () =>
      data.pairs.map(({ producer, consumer }) => ({ "producer's firing": producer, "consumer's firing": consumer })),
  };
}
