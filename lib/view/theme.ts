/**
 * The colours and the type of all figures.
 *
 * Figures are drawn once, in the light colours. The dark theme swaps them in the finished SVG, whichever library drew it.
 */
import type { Grouped, Tone } from "./spec/common.ts";

/** `"auto"` follows the page that shows the figure. */
export type Theme = "light" | "dark" | "auto";

/** Graphviz knows the widths of these letters, and every system has one of the fonts. */
export const FONT = "Helvetica,Arial,sans-serif";

/** The width of a figure in pixels, unless another is asked for. */
export const WIDTH = 720;

/** The colours that carry no data. `onColor` is for text on a solid colour, in both themes. */
export const INK = {
  paper: "#ffffff",
  text: "#1f2933",
  soft: "#5c6875",
  line: "#8793a0",
  grid: "#e3e8ed",
  shade: "#f1f4f8",
  mark: "#c8321e",
  onColor: "#10161c",
} as const;

/**
 * After Okabe and Ito. Dark text can be read on every colour, each shows on both papers, and any two stay apart under
 * the three kinds of colour blindness.
 */
export const SOLID: Readonly<Record<Tone, string>> = {
  blue: "#4a90d9",
  orange: "#e69f00",
  green: "#1b8e65",
  pink: "#cc75a1",
  sky: "#86d4fb",
  yellow: "#e4d246",
  purple: "#a39cfb",
  brown: "#bb9c7b",
  grey: "#bfbbbf",
  red: "#dd562f",
};

const CYCLE: readonly Tone[] = ["blue", "orange", "green", "pink", "sky", "yellow", "purple", "brown"];
const DARK_PAPER = "#111111";

/** The colour that lies `share` of the way from one colour to another. */
export function mix(from: string, to: string, share: number): string {
  const channel = (color: string, at: number): number => parseInt(color.slice(at, at + 2), 16);
  const mixed = [1, 3, 5].map((at) => Math.round(channel(from, at) * (1 - share) + channel(to, at) * share));
  return `#${mixed.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

/** The pale form of a colour, on which ordinary text can be read. */
export function tint(tone: Tone): string {
  return mix(INK.paper, SOLID[tone], 0.22);
}

/** The colour of the group at `position`. Colours repeat after eight. */
export function toneAt(position: number): Tone {
  return CYCLE[position % CYCLE.length];
}

/** The colour of each group that is `used`, in the order of the legend. */
export function assignTones(
  { groups = [], colors = {} }: Pick<Grouped, "groups" | "colors">,
  used: Iterable<string | undefined>,
): Map<string, Tone> {
  const present = new Set(used);
  const fixed = new Map(Object.entries(colors));
  const taken = new Set(fixed.values());
  const unused = CYCLE.filter((tone) => !taken.has(tone));
  const free = unused.length > 0 ? unused : CYCLE;
  const tones = new Map<string, Tone>();
  let next = 0;
  for (const group of new Set([...groups, ...present])) {
    if (group === undefined) continue;
    const tone = fixed.get(group) ?? free[next++ % free.length];
    if (present.has(group)) tones.set(group, tone);
  }
  return tones;
}

const DARK = new Map<string, string>([
  [INK.paper, DARK_PAPER],
  [INK.text, "#e6eaee"],
  [INK.soft, "#a9b4c0"],
  [INK.line, "#7d8894"],
  [INK.grid, "#30363d"],
  [INK.shade, "#1f242b"],
  [INK.mark, "#ff7f66"],
  ...[...CYCLE, "grey", "red"].map((tone): [string, string] => {
    return [tint(tone as Tone), mix(DARK_PAPER, SOLID[tone as Tone], 0.3)];
  }),
]);

/** Quotes are escaped in all text, so this matches attributes only. */
const PAINT = /\b(fill|stroke)="(#[0-9a-f]{6})"/g;

/** SVG elements in the light colours, turned into those of `theme`. */
export function applyTheme(elements: string, theme: Theme): string {
  if (theme === "light") return elements;
  if (theme === "dark") return elements.replace(PAINT, (_, key, color) => `${key}="${DARK.get(color) ?? color}"`);
  const rules = new Set<string>();
  for (const [paint, key, color] of elements.matchAll(PAINT)) {
    if (DARK.has(color)) rules.add(`.sluice [${paint}]{${key}:${DARK.get(color)}}`);
  }
  return `<style>@media (prefers-color-scheme:dark){${[...rules].join("")}}</style>${elements}`;
}
