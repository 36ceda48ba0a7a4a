/**
 * Which colour each part of a model has, in every figure that colours by that kind of part.
 *
 * A part takes the colour of its position among its kind: in the model, not among those that a figure happens to show.
 * What a transformation added has the colour of its role and takes no position, so it shifts no other colour.
 */
import type { PlatformModel } from "../model/platform.ts";
import type { ScenarioModel } from "../model/scenarios.ts";
import type { Tone } from "./spec/common.ts";
import { toneAt } from "./theme.ts";

/** The order and the colours of groups, to spread into the description of a figure. */
export interface Palette {
  readonly groups: readonly string[];
  readonly colors: Readonly<Record<string, Tone>>;
}

/** A part of a model. */
export interface Named {
  readonly name: string;
  readonly role?: string;
}

/** The colours of what transformations add, and of the waits for those things. */
export const ROLE_TONES: ReadonlyMap<string, Tone> = new Map([
  ["interface", "green"],
  ["transfer", "brown"],
  ["space", "orange"],
  ["concurrency", "sky"],
  ["order", "purple"],
  ["memory", "pink"],
]);

/** The palette of all parts of one kind, in the model's order. */
export function paletteOf(parts: readonly Named[]): Palette {
  let position = 0;
  const toneOf = (role?: string): Tone => role === undefined ? toneAt(position++) : ROLE_TONES.get(role) ?? "grey";
  return {
    groups: parts.map(({ name }) => name),
    colors: Object.fromEntries(parts.map(({ name, role }) => [name, toneOf(role)])),
  };
}

/** The colours of a graph's actors. */
export function actorPalette({ actors }: { readonly actors: readonly Named[] }): Palette {
  return paletteOf(actors);
}

/** The colours of a graph's channels. */
export function channelPalette({ channels }: { readonly channels: readonly Named[] }): Palette {
  return paletteOf(channels);
}

/** The colours of a platform's processors, or of its clusters. */
export function placePalette(platform: PlatformModel, kind: "processor" | "cluster"): Palette {
  return paletteOf(platform.parts.filter((part) => part.kind === kind));
}

/** The colours of scenarios. */
export function scenarioPalette({ scenarios }: ScenarioModel): Palette {
  return paletteOf(scenarios);
}
