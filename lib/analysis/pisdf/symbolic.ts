/** The repetition vector of one graph as expressions over its parameters. */
import { ModelError } from "../../base/errors.ts";
import { indexByName } from "../../base/names.ts";
import { Rational } from "../../math/rational.ts";
import { parseExpression, type Syntax } from "../../model/expression.ts";
import { type Amount, evaluate } from "../../model/expression_value.ts";
import { amountsIn, type NestedActor } from "../../model/hierarchy.ts";
import { actorsByName, type Attachment, type Attachments, attachments } from "../../model/hierarchy_rules.ts";
import type { Instance } from "../../transform/hierarchy/instance.ts";
import type { Level } from "../hierarchy/level.ts";
import { Monomial } from "./monomial.ts";

type Names = (name: string) => Syntax;

function substituted(syntax: Syntax, names: Names): Syntax {
  if ("name" in syntax) return names(syntax.name);
  return "call" in syntax
    ? { ...syntax, operands: syntax.operands.map((operand) => substituted(operand, names)) }
    : syntax;
}

function syntaxOf(quantity: Amount, names: Names): Syntax {
  return typeof quantity === "number"
    ? { number: Rational.of(quantity) }
    : substituted(parseExpression(quantity).syntax, names);
}

const itself: Names = (name) => ({ name });

/** The names of a subgraph in terms of its parent's. */
function namesInside(actor: NestedActor, child: Instance): Names {
  const bound = new Map(actor.parameters);
  const names: Names = (name) => {
    if (child.supplied.has(name)) return bound.has(name) ? syntaxOf(bound.get(name)!, itself) : { name };
    const parameter = child.definition.parameters.find((candidate) => candidate.name === name)!;
    return syntaxOf(child.sourceOf(parameter), names);
  };
  return names;
}

/** The tokens that `name` moves at one port per cycle of its phases. */
function rateAt(instance: Instance, name: string, { rate, port, peer, channel }: Attachment): Monomial {
  const { definition } = instance;
  const actor = actorsByName(definition).get(name);
  if (!actor) return Monomial.of(syntaxOf(definition.interfaces.find((found) => found.name === name)!.rate, itself));
  const inner = actor.subgraph?.interfaces.find((found) => found.name === port?.name);
  if (inner) return Monomial.of(syntaxOf(inner.rate, namesInside(actor, instance.child(actor, actor.subgraph!))));
  const bound = new Map(actor.parameters);
  const terms = amountsIn(rate ?? (peer === undefined ? channel.tokens : 1))
    .map((term) => syntaxOf(term, (word) => bound.has(word) ? syntaxOf(bound.get(word)!, itself) : { name: word }));
  const phases = Array.isArray(rate) ? 1 : phaseCount(instance, actor);
  const total = terms.reduce((a, b) =>
    "number" in a && "number" in b ? { number: a.number.add(b.number) } : { call: "+", operands: [a, b] }
  );
  return Monomial.of(total).times(new Monomial(Rational.of(phases)));
}

/** The number of phases of an actor whose arrays have fixed lengths. */
export function phaseCount({ definition }: Instance, { name, time, times = [] }: NestedActor): number {
  const rates = attachments(definition).get(name)!.map(({ rate }) => rate);
  return [time, ...times.map(([, typed]) => typed), ...rates].find(Array.isArray)?.length ?? 1;
}

/** The value of `count` for one configuration; `undefined` if it divides by zero. */
function valueIn({ lookup }: Instance, count: Monomial): Rational | undefined {
  try {
    return Rational.from(evaluate(String(count), lookup, () => ""));
  } catch (error) {
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}

/** The connected part of `root`, with counts relative to it, and the scales at which an actor or an interface runs once. */
function relativeCounts(
  instance: Instance,
  root: string,
  repeats: ReadonlySet<string>,
  attached: Attachments,
) {
  const counts = new Map([[root, Monomial.ONE]]);
  const scales: Monomial[] = [];
  for (const [name, count] of counts) {
    scales.push(Monomial.ONE.times(count, -1));
    for (const end of attached.get(name)!) {
      const { peer, channel, side } = end;
      const moved = count.times(rateAt(instance, name, end));
      const facing = peer === undefined
        ? undefined
        : attached.get(peer)!.find((other) =>
          other.channel === channel && other.side !== side && other.peer !== undefined
        );
      const rate = facing ? rateAt(instance, peer!, facing) : Monomial.of(syntaxOf(channel.tokens ?? 0, itself));
      if (rate.powers.has("0") || moved.powers.has("0")) continue;
      if (peer === undefined || !repeats.has(peer)) scales.push(rate.times(moved, -1));
      else if (!counts.has(peer)) counts.set(peer, moved.times(rate, -1));
    }
  }
  return { counts, scales: [...new Map(scales.map((scale) => [String(scale), scale])).values()] };
}

/**
 * Cycles of phases per iteration for each actor that is not a configuration actor, or `undefined` if no product of
 * parameters gives them in all of `levels`, which are the configurations of one graph.
 *
 * The balance equations fix the counts of a connected part up to a scale. Where the rates divide each other, that is
 * the scale at which one actor or one interface runs a fixed number of times, so those are tried.
 */
export function symbolicCounts(levels: readonly Level<Instance>[]): Map<string, Monomial> | undefined {
  const { instance } = levels[0];
  const { actors, parameters } = instance.definition;
  const configuring = new Set(parameters.map(({ setBy }) => setBy));
  const repeats = new Set(actors.map(({ name }) => name).filter((name) => !configuring.has(name)));
  const attached = attachments(instance.definition);
  const indexes = levels.map(({ graph }) => indexByName(graph.actors));
  const actual = (l: number, name: string): bigint => {
    const a = indexes[l].get(name);
    return a === undefined ? 0n : levels[l].firings[a] / BigInt(levels[l].graph.actors[a].time.length);
  };
  const found = new Map<string, Monomial>();
  for (const root of repeats) {
    if (found.has(root)) continue;
    const { counts, scales } = relativeCounts(instance, root, repeats, attached);
    const sample = levels.findIndex((_, l) => actual(l, root) > 0n);
    const calibrated = (scale: Monomial): Monomial => {
      if (sample < 0) return new Monomial(Rational.ZERO);
      const value = valueIn(levels[sample].instance, scale);
      return value?.gt(0) ? scale.times(new Monomial(Rational.of(actual(sample, root)).div(value))) : scale;
    };
    const fits = (scale: Monomial) =>
      [...counts].every(([name, count]) =>
        levels.every((level, l) => valueIn(level.instance, count.times(scale))?.eq(actual(l, name)))
      );
    // A scale that needs no constant is the one that the rates themselves give, so it also holds beyond these values.
    const scale = scales.findLast(fits) ?? scales.map(calibrated).findLast(fits);
    if (!scale) return undefined;
    for (const [name, count] of counts) found.set(name, count.times(scale));
  }
  return found;
}
