/** The edges of the virtual DAG, computed when they are asked for (Arrestier et al. 2019, sections 4.1 to 4.3). */
import { bucket } from "../../math/digraph.ts";
import type { Channel } from "../../model/graph.ts";
import { firingOf, firstKept, readBy, type Stretch, tokensBefore } from "./tokens.ts";
import { type DagSemantics, type Firing, inside, type Plan, type Scope, sizeOf, type Span } from "./virtual_dag.ts";

/** Tokens whose writers are still to be found. */
interface Demand extends Stretch {
  readonly scope: Scope;
  readonly channel: number;
}

/** Follows tokens back to the firings that write them. The stack is explicit, since chains of interfaces may be long. */
export class Search {
  readonly #open: Demand[] = [];
  #passed: Set<string> | undefined;

  constructor(readonly semantics: DagSemantics) {}

  /** Asks for what holds back all firings of a scope. */
  gateOf(scope: Scope): this {
    const atomic = this.semantics.execution === "hierarchical";
    for (let { owner } = scope; owner; owner = owner.scope.owner) {
      this.readsOf(owner, ({ toPort }) => atomic || toPort?.name === undefined);
    }
    return this;
  }

  /** Asks for the tokens that a firing reads. */
  readsOf({ scope, actor, index }: Firing, counts?: (channel: Channel) => boolean): this {
    const { channels, inputs: { start, items } } = scope.plan;
    for (let k = start[actor]; k < start[actor + 1]; k++) {
      const channel = items[k];
      if (counts && !counts(channels[channel])) continue;
      const { from, to } = readBy(channels[channel], index);
      this.#open.push({ scope, channel, from, to });
    }
    return this;
  }

  /** The writers of all that has been asked for. Spans may overlap. */
  *spans(): Generator<Span> {
    const atomic = this.semantics.execution === "hierarchical";
    for (let demand = this.#open.pop(); demand; demand = this.#open.pop()) {
      const span = this.#serve(demand, atomic);
      if (span) yield span;
    }
  }

  #serve(demand: Demand, atomic: boolean): Span | undefined {
    const { scope, channel, to } = demand;
    const { channels, children, level: { nodes, delays } } = scope.plan;
    const { from: actor, fromPort, produce } = channels[channel];
    const [from, setter] = [Math.max(0, demand.from), delays[channel]?.set];
    if (demand.from < Math.min(0, to) && setter !== undefined) this.#passThrough({ scope, actor: setter, index: 0 });
    if (from >= to) return;
    if (nodes[actor].type !== "actor") return void this.#passThrough({ scope, actor, index: 0 });
    const [first, last, child] = [firingOf(produce, from), firingOf(produce, to - 1), children.get(actor)];
    const output = atomic ? undefined : child?.outputs.get(fromPort?.name);
    // A phase that writes nothing is not waited for, so phases go one by one, as do firings that must be opened.
    const together = output === undefined && sizeOf(child) > 0 && !produce.includes(0);
    if (together) return { scope, actor, index: first, last };
    const [firing, start] = [{ scope, actor, index: last }, tokensBefore(produce, last)];
    if (first < last) this.#open.push({ scope, channel, from, to: start });
    if (output !== undefined) this.#descend(inside(firing), output, Math.max(0, from - start), to - start);
    else if (sizeOf(child) === 0) this.#passThrough(firing);
    else return { ...firing, last };
  }

  /** From a stretch of what an output hands over to the stretch of its own channel: equations 17 and 18. */
  #descend(scope: Scope, output: number, from: number, to: number): void {
    const { channels, inputs, finals, level } = scope.plan;
    const channel = finals.get(output) ?? bucket(inputs, output)[0];
    const kept = finals.has(output)
      ? finalTokens(scope.plan, channel).from
      : firstKept(channels[channel], level.nodes[output].rate, this.semantics.outputDelays);
    this.#open.push({ scope, channel, from: kept + from, to: kept + to });
  }

  /** An interface, or a subgraph without actors, runs nothing: to wait for it is to wait for all that it reads. */
  #passThrough(firing: Firing): void {
    const { scope, actor } = firing;
    const { level: { graph, nodes }, finals } = scope.plan;
    const key = keyOf(firing);
    if ((this.#passed ??= new Set()).has(key)) return;
    this.#passed.add(key);
    this.readsOf(firing);
    const channel = finals.get(actor);
    if (channel !== undefined) this.#open.push({ scope, channel, ...finalTokens(scope.plan, channel) });
    if (nodes[actor].type !== "input" || !scope.owner) return;
    this.readsOf(scope.owner, ({ toPort }) => toPort?.name === graph.actors[actor].name);
  }
}

function keyOf({ scope: { owner }, actor, index }: Firing): string {
  return `${owner ? keyOf(owner) : ""}/${actor}.${index}`;
}

/** The tokens that are left on a channel when the iteration ends. */
function finalTokens({ level, channels }: Plan, c: number): Stretch {
  const to = tokensBefore(channels[c].produce, Number(level.firings[channels[c].from]));
  return { from: to - channels[c].tokens, to };
}

/** The firings that must end before `firing` starts, found on demand. Spans may overlap. */
export function awaitedBy(firing: Firing, semantics: DagSemantics): Generator<Span> {
  return new Search(semantics).gateOf(firing.scope).readsOf(firing).spans();
}
