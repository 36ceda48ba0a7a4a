/** Tells what happens in a transformed graph in terms of the application's own actors and channels. */
import type { Outcome } from "../../base/outcome.ts";
import { listOf } from "../../base/text.ts";
import { type Count, toCount } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { type Blocking, implement, type Implementation } from "../../transform/implementation.ts";
import { TokenLine } from "../expansion/token_line.ts";
import type { CriticalCycle, CycleLink, CycleStep } from "../throughput/critical_cycle.ts";

const MEANINGS: Record<Blocking["buffers"], string> = {
  "stall-at-finish": "a firing frees its inputs when it starts, and after computing waits until all its outputs fit",
  "token-by-token": "a firing reads its inputs in port order, computes and writes its outputs, blocking on each token",
};

/** An application with its transformed graph. */
export class Translation {
  readonly inner: Implementation;
  readonly buffers: Blocking["buffers"];
  /** What a result adds to say under which semantics it holds. */
  readonly labels: Required<Pick<Outcome, "semantics" | "warnings">>;
  readonly #owners: ReadonlyMap<string, string>;
  readonly #channels: ReadonlySet<string>;
  /** For each reader and writer of single tokens: how many it moves in each phase, and their running count. */
  readonly #rates = new Map<string, readonly number[]>();
  readonly #lines = new Map<string, TokenLine>();

  constructor(readonly model: GraphModel, blocking: Blocking, where: string) {
    const { buffers, readTime = 0, writeTime = 0 } = blocking;
    const { model: { actors }, owner, steps } = this.inner = implement(model, blocking, where);
    this.buffers = buffers;
    this.#owners = new Map(actors.map(({ name }, a) => [name, actors[owner[a]].name]));
    this.#channels = new Set(model.channels.map(({ name }) => name));
    for (const { actor, tokens } of steps.flat()) if (tokens) this.#rates.set(actors[actor].name, tokens);
    const timed = readTime || writeTime ? `; a read takes ${readTime} and a write ${writeTime}` : "";
    const overlapping = model.actors.filter(({ concurrency = 1 }) => concurrency > 1).map(({ name }) => name);
    this.labels = {
      semantics: `${buffers}: ${MEANINGS[buffers]}${timed}; no actor overlaps itself`,
      warnings: overlapping.length === 0
        ? []
        : [`Under ${buffers} each actor has one core, so the concurrency of ${listOf(overlapping, 4)} counts as 1.`],
    };
  }

  /** The application's actor that an actor of the transformed graph is a part of. */
  owner(actor: string): string {
    return this.#owners.get(actor)!;
  }

  /** The firing of that actor which a firing of the part belongs to. */
  firing(actor: string, firing: Count): Count {
    const produce = this.#rates.get(actor);
    if (!produce) return firing;
    const line = this.#lines.get(actor) ??
      new TokenLine({ name: "", from: 0, to: 1, produce, consume: [1], tokens: 0 });
    this.#lines.set(actor, line);
    return toCount(line.awaitedBy(BigInt(firing)) - 1n);
  }

  /** Whether a channel of the transformed graph is one of the application's. */
  isOwn(channel: string): boolean {
    return this.#channels.has(channel);
  }

  /** The cycle without the steps within a firing. One from a firing to the next waits for the actor's concurrency. */
  cycle(inner: CriticalCycle): CriticalCycle {
    const all = inner.steps.map((step): CycleStep => {
      const [from, to] = [this.owner(step.from), this.owner(step.to)];
      const firings = {
        fromFiring: this.firing(step.from, step.fromFiring),
        toFiring: this.firing(step.to, step.toFiring),
      };
      const own = step.kind !== "concurrency" && this.isOwn(step.name);
      return { kind: own ? step.kind : "concurrency", name: own ? step.name : from, from, to, ...firings };
    });
    const between = all.filter(({ kind, fromFiring, toFiring }) => kind !== "concurrency" || toFiring > fromFiring);
    const steps = between.length > 0 ? between : all.slice(0, 1);
    const links = new Map(
      steps.map(({ kind, name, from, to }): [string, CycleLink] => [`${kind} ${name}`, { kind, name, from, to }]),
    );
    const channels = steps.filter(({ kind }) => kind !== "concurrency").map(({ name }) => name);
    const actors = [...new Set(steps.map(({ from }) => from))];
    return { ...inner, actors, channels: [...new Set(channels)], links: [...links.values()], steps };
  }
}
