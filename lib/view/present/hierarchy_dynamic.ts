/** How the answers about changing parameters show themselves. */
import type { RunData } from "../../analysis/pisdf/execute.ts";
import type { QuasiStaticData, QuasiStaticStep } from "../../analysis/pisdf/quasi_static.ts";
import type { Configuration, SchedulabilityData } from "../../analysis/pisdf/schedulability.ts";
import { listOf, plural } from "../../base/text.ts";
import { sum } from "../../math/integer.ts";
import { text } from "../draw/frame.ts";
import type { Picture } from "../figure.ts";
import { barsFigure, type Figure, heatMapFigure, svgFigure } from "../figures.ts";
import type { Presentation, Row } from "../presentation.ts";
import { INK, SOLID } from "../theme.ts";
import { shorten, textWidth } from "../words.ts";

function valuesText({ parameters }: Configuration): string {
  return Object.entries(parameters).map(([name, value]) => `${name} = ${value}`).join(", ");
}

function faultText(name: string, fault: Configuration): string {
  const state = fault.status === "deadlock" ? "deadlocks" : `is ${fault.status}`;
  const values = valuesText(fault);
  return `${fault.path ? `subgraph ${fault.path}` : name} ${state}${values && ` with ${values}`}`;
}

function configurationRow(configuration: Configuration): Row {
  const { path, status, firings, reason } = configuration;
  return { path, parameters: valuesText(configuration), status, firings, reason };
}

/** The graph with the most faults or configurations as a map, if one or two of its parameters vary. */
function configurationMap(name: string, all: readonly Configuration[]): (() => Figure) | undefined {
  const faults = (group: readonly Configuration[]) => group.filter(({ firings }) => firings === null).length;
  const [group = []] = [...Map.groupBy(all, ({ path }) => path).values()]
    .sort((a, b) => faults(b) - faults(a) || b.length - a.length);
  const varying = Object.keys(group[0]?.parameters ?? {})
    .filter((key) => group.some(({ parameters }) => !parameters[key]?.eq(group[0].parameters[key])));
  if (varying.length === 0 || varying.length > 2) return undefined;
  const [x, y] = varying;
  const graph = group[0].path || name;
  return () =>
    heatMapFigure({
      title: `Configurations of ${graph}`,
      x: { title: x },
      y: { title: y ?? "" },
      cells: group.map(({ parameters, firings }) => ({
        x: parameters[x],
        y: y ? parameters[y] : graph,
        value: firings,
      })),
      valueTitle: "Firings per iteration",
      nullLabel: "not schedulable",
    });
}

/** The verdict, over a map or table of the configurations. */
export function presentSchedulability(
  name: string,
  { schedulable, complete, configurations }: SchedulabilityData,
): Presentation {
  const faults = configurations.filter(({ status }) => status !== "schedulable" && status !== "unknown");
  const checked = plural(configurations.length, "configuration");
  const finding = faults.length > 0
    ? `${name} is not schedulable in ${faults.length} of ${checked}: ${faultText("it", faults[0])}.`
    : schedulable
    ? `${name} is schedulable: each level was checked in every configuration, ${configurations.length} in all.`
    : `Whether ${name} is always schedulable is unknown: ${
      complete ? "a parameter has no domain" : `the limit came after ${checked}`
    }.`;
  return {
    finding,
    notes: faults.slice(0, 1).map(({ reason }) => reason!),
    figure: configurationMap(name, configurations),
    rows: () => configurations.map(configurationRow),
  };
}

/** How the run ended, over the firings per actor. */
export function presentRun(name: string, { status, iterations, firings, configurations }: RunData): Presentation {
  const counts = Object.entries(firings);
  const work = `${plural(iterations, "iteration")} and ${plural(sum(counts.map(([, count]) => count)), "firing")}`;
  const chosen = configurations.map((configuration) =>
    `${configuration.path && `${configuration.path} `}(${valuesText(configuration)})`
  );
  return {
    finding: status === "completed"
      ? `${name} ran for ${work}.`
      : status === "stopped"
      ? `${name} reached its limit after ${work}. Raise timeLimit.`
      : `${name} ended after ${work}: ${faultText("it", configurations.at(-1)!)}.`,
    notes: status === "failed"
      ? [configurations.at(-1)!.reason!]
      : chosen.length > 0
      ? [`It was configured as ${listOf(chosen, 6)}.`]
      : [],
    figure: () =>
      barsFigure({
        title: `Firings in the run of ${name}`,
        bars: counts.map(([category, value]) => ({ category, value })),
        value: { title: "Firings" },
      }),
    rows: () => counts.map(([actor, firings]) => ({ actor, firings })),
  };
}

/** One line of a schedule; `span` counts the lines inside it. */
interface Line {
  readonly depth: number;
  readonly words: string;
  readonly span: number;
  readonly loop: boolean;
}

function linesOf(steps: readonly QuasiStaticStep[], depth = 0): Line[] {
  return steps.flatMap((step) => {
    const inner = linesOf(step.steps ?? [], depth + 1);
    const words = "repeat" in step
      ? `repeat ${step.repeat} times`
      : `${step.steps ? "run" : "fire"} ${step.fire}${step.sets ? `, which sets ${listOf(step.sets)}` : ""}`;
    return [{ depth, words, span: inner.length, loop: "repeat" in step }, ...inner];
  });
}

/** The schedule as indented text. */
export function scheduleListing(steps: readonly QuasiStaticStep[]): string {
  return linesOf(steps).map(({ depth, words }) => "  ".repeat(depth) + words).join("\n");
}

const MOST_LINES = 60;

function drawLines(lines: readonly Line[]): Picture {
  const [indent, leading] = [20, 20];
  const body = lines.map(({ depth, words, span, loop }, i) => {
    const [x, y, length] = [depth * indent, i * leading + 14, Math.min(span, lines.length - i - 1) * leading];
    const rule = `<path d="M${x + 5},${y + 6}v${length - 2}h6" fill="none" stroke="${
      loop ? SOLID.blue : INK.line
    }" stroke-width="2"/>`;
    return text(x, y, shorten(words, 90), `font-size="13"${loop ? ' font-weight="bold"' : ""}`) +
      (length > 0 ? rule : "");
  });
  const width = lines.reduce(
    (most, { depth, words }) => Math.max(most, depth * indent + textWidth(shorten(words, 90), 14)),
    0,
  );
  return { width, height: lines.length * leading + 4, body: body.join("") };
}

/** The loops as a listing, or the reason why none were found. */
export function presentQuasiStatic(name: string, { steps, reason, configurations }: QuasiStaticData): Presentation {
  if (!steps) {
    return {
      finding: `No quasi-static schedule of ${name} was found.`,
      notes: [reason!],
      rows: () => [{ graph: name, reason }],
    };
  }
  const lines = linesOf(steps);
  const omitted = lines.length > MOST_LINES ? [`Showing ${MOST_LINES} of ${lines.length} lines.`] : [];
  return {
    finding: `${name} has a quasi-static schedule with ${plural(lines.filter(({ loop }) => loop).length, "loop")}, ` +
      `checked on ${plural(configurations, "configuration")} of its levels.`,
    figure: () =>
      svgFigure({ title: `One iteration of ${name}`, omitted }, () => drawLines(lines.slice(0, MOST_LINES))),
    rows: () => lines.map(({ depth, words }) => ({ depth, step: words })),
  };
}
