/** A graph being read from a file: the rules of `GraphDraft`, with errors that name the line. */
import { show, suggest } from "../base/text.ts";
import type { GraphModel } from "../model/graph.ts";
import { GraphDraft } from "../model/graph_draft.ts";
import type { ActorSpec, ChannelSpec } from "../model/graph_options.ts";
import { FILE_LIMITS } from "./limits.ts";
import { at, failAt, lineOf, type Located } from "./source.ts";

/** Enough about an actor to know, before its phases are written out, how much room they take. */
interface ActorSize {
  readonly part: Located;
  phases: number;
  initialPhases: number;
  lists: number;
}

function lengthOf(value: unknown): number {
  return Array.isArray(value) ? value.length : 0;
}

function grow(size: ActorSize, cyclic: unknown, initial: unknown): void {
  size.phases = Math.max(size.phases, lengthOf(cyclic));
  size.initialPhases = Math.max(size.initialPhases, lengthOf(initial));
}

function refuseTwin(kind: string, name: string, first: Located | undefined, second: Located): void {
  if (first) {
    failAt(second, `The ${kind} ${show(name)} is already defined on line ${lineOf(first)}. Rename one of them.`);
  }
}

/** Takes checked options, each with the part of the file that gave them. */
export class FileDraft {
  readonly #draft: GraphDraft;
  readonly #whole: Located;
  readonly #actors = new Map<string, ActorSize>();
  readonly #channels = new Map<string, Located>();

  /** An empty graph, which `whole` describes. */
  constructor(name: string, whole: Located, concurrency?: number) {
    this.#draft = new GraphDraft(name, concurrency);
    this.#whole = whole;
  }

  /** Adds an actor. */
  addActor(name: string, spec: ActorSpec, part: Located): void {
    refuseTwin("actor", name, this.#actors.get(name)?.part, part);
    const size = { part, phases: 1, initialPhases: 0, lists: 1 + (spec.times?.size ?? 0) };
    grow(size, spec.time, spec.initialTime);
    grow(size, spec.bestTime, undefined);
    spec.times?.forEach((time) => grow(size, time, undefined));
    this.#actors.set(name, size);
    at(part, () => this.#draft.addActor(name, spec));
  }

  /** Adds a channel between two actors that were added. */
  addChannel(from: string, to: string, spec: ChannelSpec, part: Located): void {
    if (spec.name !== undefined) {
      refuseTwin("channel", spec.name, this.#channels.get(spec.name), part);
      this.#channels.set(spec.name, part);
    }
    const source = this.#end(from, part);
    const target = this.#end(to, part);
    grow(source, spec.produce, spec.initialProduce);
    grow(target, spec.consume, spec.initialConsume);
    grow(target, spec.threshold, spec.initialThreshold);
    at(part, () => this.#draft.addChannel(from, to, spec));
  }

  /** The model. */
  freeze(): GraphModel {
    let entries = 0;
    for (const { part, phases, initialPhases, lists } of this.#actors.values()) {
      entries += (phases + initialPhases) * lists;
      if (entries > FILE_LIMITS.entries) {
        failAt(part, `The graph passes the limit of ${FILE_LIMITS.entries} rates and times. Merge phases.`);
      }
    }
    return at(this.#whole, () => this.#draft.freeze());
  }

  #end(name: string, part: Located): ActorSize {
    const size = this.#actors.get(name) ??
      failAt(part, `The channel names an unknown actor ${show(name)}. ${suggest(name, this.#actors.keys(), "actors")}`);
    size.lists++;
    return size;
  }
}
