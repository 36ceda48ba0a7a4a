/** A graph being read from a file: the rules of `GraphDraft`, with errors that name the line. */
import { show, suggest } from "../base/text.ts";
import type { GraphModel } from "../model/graph.ts";
import { GraphDraft } from "../model/graph_draft.ts";
import type { ActorSpec, ChannelSpec } from "../model/graph_options.ts";
import { FILE_LIMITS } from "./limits.ts";
import { at, failAt, lineOf, type Located, placed, type Source } from "./source.ts";

/** Where names were defined. It is searched only once the draft has refused something, so reading pays no lookups. */
class Definitions {
  readonly names: (string | undefined)[] = [];
  readonly #parts: Located[] = [];

  constructor(readonly kind: string) {}

  add(name: string | undefined, part: Located): void {
    this.names.push(name);
    this.#parts.push(part);
  }

  refuseTwin(name: string | undefined, part: Located): void {
    const first = name === undefined ? undefined : this.#parts[this.names.indexOf(name)];
    if (!first) return;
    failAt(part, `The ${this.kind} ${show(name)} is already defined on line ${lineOf(first)}. Rename one of them.`);
  }
}

/** The rates and times of the graphs that each file has given so far. */
const entriesOfFile = new WeakMap<Source, number>();

/** Takes checked options, each with the part of the file that gave them. */
export class FileDraft {
  readonly #draft: GraphDraft;
  readonly #whole: Located;
  readonly #actors = new Definitions("actor");
  readonly #channels = new Definitions("channel");

  /** An empty graph, which `whole` describes. */
  constructor(name: string, whole: Located, concurrency?: number) {
    this.#draft = new GraphDraft(name, concurrency);
    this.#whole = whole;
  }

  /** Adds an actor. */
  addActor(name: string, spec: ActorSpec, part: Located): void {
    try {
      this.#draft.addActor(name, spec);
    } catch (error) {
      this.#actors.refuseTwin(name, part);
      throw placed(error, part);
    }
    this.#actors.add(name, part);
  }

  /** Adds a channel between two actors that were added. */
  addChannel(from: string, to: string, spec: ChannelSpec, part: Located): void {
    try {
      this.#draft.addChannel(from, to, spec);
    } catch (error) {
      for (const end of [from, to]) this.#requireActor(end, part);
      this.#channels.refuseTwin(spec.name, part);
      throw placed(error, part);
    }
    this.#channels.add(spec.name, part);
  }

  /** The model. */
  freeze(): GraphModel {
    const { source } = this.#whole;
    const entries = this.#draft.entries + (entriesOfFile.get(source) ?? 0);
    if (entries > FILE_LIMITS.entries) {
      failAt(
        this.#whole,
        `The graph passes the limit of ${FILE_LIMITS.entries} rates and times in a file. Merge phases.`,
      );
    }
    entriesOfFile.set(source, entries);
    return at(this.#whole, () => this.#draft.freeze());
  }

  #requireActor(name: string, part: Located): void {
    const known = this.#actors.names.filter((actor) => actor !== undefined);
    if (known.includes(name)) return;
    failAt(part, `The channel names an unknown actor ${show(name)}. ${suggest(name, known, "actors")}`);
  }
}
