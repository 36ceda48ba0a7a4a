/** The derivation of a repetition vector, or of the conflict that rules one out. */
import { consistency, type ConsistencyData, type RateConflict } from "../../analysis/consistency/consistency.ts";
import type { Imbalance } from "../../analysis/resources/consistency.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isSwitchedOff, portsOf } from "../../model/graph_queries.ts";
import {
  type Derivation,
  displayed,
  type Line,
  listed,
  named,
  say,
  type Step,
  Symbols,
  table,
  tex,
} from "./document.ts";

const isPhased = ({ actors }: GraphModel) => actors.some(({ time }) => time.length > 1);

/** Counts by actor, as a list. */
export function countsLine(counts: Readonly<Record<string, number | bigint>>): Line {
  return listed(Object.entries(counts), ([name, count]) => say`${named(name)} ${tex`\times ${count}`}`);
}

/** The opening step of every derivation about a consistent graph. */
export function iterationStep(model: GraphModel): Step {
  const { repetitions } = consistency(model);
  const firings = repetitions && model.actors.length > 0 ? countsLine(repetitions) : "none";
  return {
    title: "Find the iteration",
    blocks: [say`The balance equations give the firings that leave every channel as it was: ${firings}.`],
  };
}

/** The step that shows why rates conflict. */
export function conflictStep({ steps, actors, gain }: RateConflict): Step {
  const symbols = new Symbols();
  const q = (name: string) => symbols.of("q", name);
  const first = q(actors[0]);
  let factor = Rational.ONE;
  const rows = table(["Channel", "Balance", "Hence"], steps, ({ channel, from, to, produce, consume, forward }) => {
    factor = factor.mul(forward ? Rational.of(produce, consume) : Rational.of(consume, produce));
    const equation = tex`${produce} \cdot ${q(from)} = ${consume} \cdot ${q(to)}`;
    return [named(channel), equation, tex`${q(forward ? to : from)} = ${factor} \cdot ${first}`];
  });
  return {
    title: "Follow the balance equations round a cycle",
    blocks: [
      say`A channel is balanced if its producer makes as many tokens as its consumer takes. Let ${tex`q`} count the
        firings of each actor, in whole cycles of its phases, and start at ${named(actors[0])}.`,
      ...rows,
      say`Back at the start, the equations demand`,
      displayed(tex`${first} = ${gain} \cdot ${first}`),
      say`Since ${tex`${gain} \ne 1`}, only ${tex`${first} = 0`} fits. In any endless run, tokens pile up or run out.`,
      ...symbols.legend(),
    ],
  };
}

/** The actors in the order of a search along the channels, each with the channel by which it was reached. */
function searchOrder(model: GraphModel): { actor: number; via?: number; root: number }[] {
  const [ports, seen] = [portsOf(model), new Set<number>()];
  const order: ReturnType<typeof searchOrder> = [];
  for (let root = 0, next = 0; root < model.actors.length; root++) {
    if (!seen.has(root)) order.push({ actor: root, root });
    for (seen.add(root); next < order.length; next++) {
      const { inputs, outputs } = ports[order[next].actor];
      for (const via of [...outputs, ...inputs].filter((c) => !isSwitchedOff(model.channels[c]))) {
        const actor = [model.channels[via].from, model.channels[via].to].find((end) => !seen.has(end));
        if (actor === undefined) continue;
        seen.add(actor);
        order.push({ actor, via, root });
      }
    }
  }
  return order;
}

function solutionSteps(model: GraphModel, { cycles, repetitions }: ConsistencyData): Step[] {
  const [{ actors, channels }, symbols, order] = [model, new Symbols(), searchOrder(model)];
  const q = (actor: number) => symbols.of("q", actors[actor].name);
  const count = (actor: number) => BigInt(cycles![actors[actor].name]);
  const equations = table(["Channel", "Balance"], channels, ({ name, from, to, produce, consume }) => {
    return [named(name), tex`${sum(produce)} \cdot ${q(from)} = ${sum(consume)} \cdot ${q(to)}`];
  });
  const values = new Map<number, Rational>();
  const solved = table(["Actor", "From", "Value"], order, ({ actor, via }) => {
    values.set(actor, Rational.ONE);
    if (via === undefined) return [named(actors[actor].name), "free choice", tex`${q(actor)} = 1`];
    const { name, from, to, produce, consume } = channels[via];
    const [known, over, under] = actor === to ? [from, produce, consume] : [to, consume, produce];
    values.set(actor, values.get(known)!.mul(sum(over)).div(sum(under)));
    const value = tex`${q(actor)} = \frac{${sum(over)}}{${sum(under)}} \cdot ${q(known)} = ${values.get(actor)!}`;
    return [named(actors[actor].name), named(name), value];
  });
  const scaled = table(["Actor", "Scaled", "Firings"], order, ({ actor, root }) => {
    const { name, time } = actors[actor];
    const firings = time.length > 1
      ? tex`${count(actor)} \cdot ${time.length} = ${repetitions![name]}`
      : repetitions![name];
    return [named(name), tex`${q(actor)} = ${values.get(actor)!} \cdot ${count(root)} = ${count(actor)}`, firings];
  });
  const checked = table(["Channel", "Produced", "Consumed"], channels, ({ name, from, to, produce, consume }) => {
    const moved = (rate: number, actor: number) => tex`${rate} \cdot ${count(actor)} = ${BigInt(rate) * count(actor)}`;
    return [named(name), moved(sum(produce), from), moved(sum(consume), to)];
  });
  const unit = isPhased(model) ? "cycles of phases, and sum each rate over one cycle" : "firings";
  return [
    {
      title: "Write a balance equation per channel",
      blocks: [
        say`Let ${tex`q`} count each actor's ${unit}. A channel returns to its initial state if as many tokens are
          produced as consumed.${channels.length === 0 ? " Without channels, there is nothing to balance." : ""}`,
        ...equations,
        ...symbols.legend(),
      ],
    },
    { title: "Solve along the channels", blocks: [say`Give one actor of each connected part the value 1.`, ...solved] },
    {
      title: "Scale to whole numbers",
      blocks: [
        say`Multiply each part by the least common multiple of its
          denominators.${isPhased(model) ? " Every phase then counts as one firing." : ""}`,
        ...scaled,
      ],
    },
    ...channels.length === 0 ? [] : [{ title: "Check every channel", blocks: checked }],
  ];
}

/** Solves the balance equations along a spanning tree, or follows them round the cycle on which they fail. */
export function explainConsistency(model: GraphModel, data: ConsistencyData): Derivation {
  const [name, { conflict, repetitions, repetitionSum }] = [named(model.name), data];
  const title = say`Consistency of ${name}`;
  if (conflict) return { title, steps: [conflictStep(conflict)], conclusion: say`${name} is inconsistent.` };
  if (model.actors.length === 0) {
    return { title, steps: [], conclusion: say`${name} has no actors, so it is consistent.` };
  }
  const conclusion = say`${name} is consistent. An iteration has ${repetitionSum!} firings: ${
    countsLine(repetitions!)
  }.`;
  return { title, steps: solutionSteps(model, data), conclusion };
}

/** The derivation for the channels alone, and then what the resource pools add. */
export function explainResourceConsistency(
  model: GraphModel,
  data: ConsistencyData & { readonly unbalanced: Imbalance | null },
): Derivation {
  const own = consistency(model);
  const [derivation, { unbalanced, repetitions }] = [explainConsistency(model, own), data];
  if (!own.consistent) return derivation;
  const pools = unbalanced
    ? say`An iteration claims ${unbalanced.claimed} units of ${
      named(unbalanced.pool)
    }, but releases ${unbalanced.released}.`
    : say`An iteration must also release all that it claims of each pool, which may tie separate parts together.`;
  return {
    ...derivation,
    steps: [...derivation.steps, { title: "Balance the pools", blocks: [pools] }],
    conclusion: say`${named(model.name)} is ${
      repetitions && data.consistent ? say`consistent: ${countsLine(repetitions)}` : "inconsistent"
    }.`,
  };
}
