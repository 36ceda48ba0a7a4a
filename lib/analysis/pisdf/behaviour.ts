/** What actors do with the values of their tokens. */
import { ModelError } from "../../base/errors.ts";
import { plural, show } from "../../base/text.ts";
import type { Numeric } from "../../math/rational.ts";
import type { ActorKind } from "../../model/graph.ts";

/** What a behaviour may know about, and do in, one firing. */
export interface FiringContext {
  /** The actor's path. */
  readonly actor: string;
  /** The number of this firing, from 0, within the present iteration of the actor's graph. */
  readonly firing: number;
  /** How many tokens each output takes. Empty for a configuration actor, which fires before rates are evaluated. */
  readonly produce: readonly number[];
  /** The value of a parameter of the actor's graph. */
  parameter(name: string): number;
  /** Sets a parameter whose `setBy` names this actor. */
  set(name: string, value: Numeric): void;
}

/**
 * Computes one firing: from the tokens of each input to those of each output, both in port order. If it returns nothing,
 * the outputs carry `null`.
 */
export type Behaviour<Token> = (inputs: Token[][], context: FiringContext) => readonly (readonly Token[])[] | void;

/** `length` tokens from `tokens`, which start again when they run out. */
export function replayed<Token>(tokens: readonly Token[], length: number): Token[] {
  return Array.from({ length }, (_, i) => tokens[i % tokens.length]);
}

/** What an actor of `kind` writes. Its inputs count as one sequence. */
export function rearranged<Token>(kind: ActorKind, inputs: readonly Token[][], produce: readonly number[]): Token[][] {
  const all = inputs.flat(1) as Token[];
  if (kind === "broadcast") return produce.map((count) => replayed(all, count));
  if (kind === "round-buffer") return produce.map((count) => all.slice(all.length - count));
  let taken = 0;
  return produce.map((count) => all.slice(taken, taken += count));
}

/** The outputs of one firing of the actor at `path`, or an error if they are not as many as its rates say. */
export function checkedOutputs(
  path: string,
  outputs: unknown,
  produce: readonly number[],
): readonly (readonly unknown[])[] {
  if (outputs === undefined || produce.length === 0) return produce.map((count) => new Array(count).fill(null));
  const counts = Array.isArray(outputs) && outputs.map((tokens) => Array.isArray(tokens) ? tokens.length : -1);
  if (counts && String(counts) === String(produce)) return outputs as unknown[][];
  const found = counts && !counts.includes(-1) ? `arrays of ${show(counts)} tokens` : show(outputs);
  throw new ModelError(
    `execute(): actor ${show(path)} gave ${found}, but its rates are ${show(produce)}. ` +
      `Return an array of ${plural(produce.length, "array")}, one per output, each as long as its rate.`,
  );
}
