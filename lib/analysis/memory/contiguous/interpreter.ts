/** The dispatcher: runs a script on one array of cells. */
import { ModelError } from "../../../base/errors.ts";
import { show } from "../../../base/text.ts";
import type { GraphModel } from "../../../model/graph.ts";
import { checkedOutputs, rearranged } from "../../pisdf/behaviour.ts";
import type { ContiguousData } from "./contiguous.ts";
import type { Pointer } from "./script.ts";

/**
 * Computes one firing: from the tokens of each input to those of each output, both in port order. `firing` counts the
 * actor's firings from 0, and `produce` holds the rates. If it returns nothing, the outputs carry `null`.
 */
export type ScriptBehaviour<Token> = (
  inputs: Token[][],
  context: { readonly firing: number; readonly produce: readonly number[] },
) => readonly (readonly Token[])[] | void;

/** What a run is given. */
export interface DispatchInput {
  readonly iterations: number;
  readonly actors: ReadonlyMap<string, ScriptBehaviour<unknown>>;
  readonly tokens: ReadonlyMap<string, readonly unknown[]>;
}

/** The cells of the firing `turn` of a row. */
function cellsAt({ address, descending, count }: Pointer, turn = 0): number[] {
  return Array.from({ length: count }, (_, i) => address + (descending ? -1 : 1) * (turn * count + i));
}

/** Runs the script, and returns the tokens that were read from each channel. */
export function interpret(
  model: GraphModel,
  { depth, script, initial }: ContiguousData,
  { iterations, actors, tokens }: DispatchInput,
): Map<string, unknown[]> {
  const memory = new Array<unknown>(depth ?? 0).fill(0);
  const write = (cells: number[], values: readonly unknown[]) => cells.forEach((cell, i) => memory[cell] = values[i]);
  const homes = new Map(initial.map((pointer) => [pointer.channel, cellsAt(pointer)]));
  for (const [channel, values] of tokens) {
    const cells = homes.get(channel) ?? [];
    if (values.length === cells.length) write(cells, values);
    else {
      throw new ModelError(
        `execute(): channel ${show(channel)} starts with ${cells.length} tokens, but ${values.length} were given. ` +
          "Give one value for each.",
      );
    }
  }
  const read = new Map(model.channels.filter(({ role }) => !role).map(({ name }) => [name, [] as unknown[]]));
  const states = new Map(model.actors.map(({ name, kind }) => [name, { kind, fired: 0 }]));
  for (let iteration = 0; iteration < iterations; iteration++) {
    for (const { actor, repeat, inputs, outputs } of script) {
      if (actor === null) {
        const sources = cellsAt(inputs[0]);
        cellsAt(outputs[0]).forEach((cell, i) => memory[cell] = memory[sources[i]]);
        continue;
      }
      const [state, behaviour, produce] = [states.get(actor)!, actors.get(actor), outputs.map(({ count }) => count)];
      for (let turn = 0; turn < repeat; turn++) {
        const taken = inputs.map((pointer) => cellsAt(pointer, turn).map((cell) => memory[cell]));
        inputs.forEach(({ channel }, port) => taken[port].forEach((token) => read.get(channel)!.push(token)));
        const context = { firing: state.fired++, produce };
        const made = behaviour ? behaviour(taken, context) : state.kind && rearranged(state.kind, taken, produce);
        checkedOutputs(actor, made, produce).forEach((values, port) => write(cellsAt(outputs[port], turn), values));
      }
    }
  }
  return read;
}
