/** How the period, the deadlock and the contention of a mapping show themselves. */
import type { Wait } from "../../analysis/scheduling/causes.ts";
import type { ContentionData, MappedThroughput } from "../../analysis/scheduling/period.ts";
import type { Running } from "../../analysis/scheduling/running.ts";
import type { Scheduled } from "../../analysis/scheduling/scheduled.ts";
import { listOf } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import { barsFigure, column, type Figure, graphNetwork, networkFigure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { formatCell } from "../words.ts";
import { sizingNotes } from "./clusters_words.ts";
import { periodText, presentThroughput } from "./throughput.ts";

/** "mixer on duo". */
export function subjectOf({ mapping }: Running): string {
  return `${mapping.graph.name} on ${mapping.platform.name}`;
}

/** What is waited for, to follow "waits for". */
export function reasonText({ kind, name }: Pick<Wait, "kind" | "name">): string {
  const what = {
    data: "tokens on",
    space: "space on",
    concurrency: "the last firing of",
    order: "its turn on",
    memory: "an address in",
  };
  return `${what[kind]} ${name}`;
}

/** The way of a cycle, to follow the words "the cycle". */
export function cycleText(waits: readonly Wait[]): string {
  const steps = waits.length > 1 ? waits.filter(({ from, to }) => from !== to) : waits;
  const chained = steps.length > 0 && steps.length <= 8 &&
    steps.every(({ to }, i) => to === steps[(i + 1) % steps.length].from);
  if (chained) return [...steps.map(({ from }) => from), steps[0].from].join(" → ");
  return `through ${listOf([...new Set(waits.map(({ from }) => from))], 6)}`;
}

/** The links of a cycle as a sentence. */
function waitsText(waits: readonly Wait[]): string[] {
  // In a long cycle, the arrows already say who waits for tokens.
  const telling = waits.length > 4 ? waits.filter(({ kind }) => kind !== "data") : waits;
  const clauses = telling.map((wait) =>
    `${wait.to} waits for ${reasonText(wait)}${wait.from === wait.to ? "" : ` (after ${wait.from})`}`
  );
  return clauses.length === 0 ? [] : [`On that cycle, ${listOf(clauses, 6)}.`];
}

/** The application and its transfers by processor, with a cycle marked. Turns and addresses get edges of their own. */
export function cycleFigure(run: Running, waits: readonly Wait[], markLabel: string): Figure {
  const { design } = run.scheduled!;
  const bypassed = new Set(design.transfers.map(({ channel }) => channel));
  const channels = design.graph.channels.filter((_, c) => !bypassed.has(c));
  const graph = { ...design.graph, channels };
  const key = (from: string, to: string) => JSON.stringify([from, to]);
  const tokens = new Set(waits.filter(({ kind }) => kind === "data").map(({ from, to }) => key(from, to)));
  const onCycle = graph.channels.filter(({ from, to }) =>
    tokens.has(key(graph.actors[from].name, graph.actors[to].name))
  );
  const own = design.mapping.graph.actors.length;
  const network = graphNetwork({
    ...graph,
    actors: graph.actors.map((actor, a) => design.holds[a].length > 1 ? actor : { ...actor, concurrency: undefined }),
  }, {
    title: subjectOf(run),
    markLabel,
    marked: { actors: waits.map(({ to }) => to), channels: onCycle.map(({ name }) => name) },
    clusterOf: (_, a) => a < own && design.holds[a].length === 1 ? design.holds[a][0][0] : undefined,
    actorNote: (_, a) => {
      const held = [...new Set(design.holds[a].flat())];
      return held.length > 0 && (a >= own || held.length > 1) ? `on ${listOf(held, 3)}` : undefined;
    },
  });
  // Dashes are kept for the waits that are no channel.
  const edges = network.edges.map((edge) => ({ ...edge, dashed: false, group: undefined }));
  const words = { space: "space on", concurrency: "limit of", order: "order of", memory: "address in" };
  const added = waits.flatMap(({ kind, name, from, to }) =>
    kind === "data" ? [] : [{ from, to, label: `${words[kind]} ${name}`, marked: true, dashed: true }]
  );
  return networkFigure({ ...network, edges: [...edges, ...added] });
}

/** The presentation of a mapping that cannot run. */
export function presentDeadlock(run: Running, waits: readonly Wait[]): Presentation {
  const kinds = new Set(waits.map(({ kind }) => kind));
  const remedies = [
    ...kinds.has("order") ? ["change an order on it"] : [],
    ...kinds.has("space") ? ["raise a capacity on it"] : [],
    ...kinds.has("memory") ? ["give its buffers addresses of their own"] : [],
  ];
  return {
    finding: `${subjectOf(run)} is infeasible: it deadlocks${
      waits.length > 0 ? ` on the cycle ${cycleText(waits)}` : ""
    }.`,
    notes: [
      ...waitsText(waits),
      remedies.length > 0
        ? `To break it, ${listOf(remedies, 3, "or")}.`
        : "The graph's own liveness() says what would free it.",
    ],
    figure: () => cycleFigure(run, waits, "deadlocked cycle"),
    rows: () => waits.map(({ kind, name, from, to }) => ({ actor: to, waitsFor: from, kind, name })),
  };
}

function loadFigure({ design }: Scheduled, loads: Readonly<Record<string, Rational>>, period: Rational): Figure {
  return barsFigure({
    title: "Load of each resource",
    value: { title: "Busy time per iteration" },
    bars: design.resources.map(({ name, isProcessor }) => ({
      category: name,
      value: loads[name],
      group: isProcessor ? "processor" : "link or bus",
    })),
    colors: { processor: "blue", "link or bus": "orange" },
    limits: [{ value: period, label: `period ${formatCell(period)}` }],
  });
}

/** The period with what sets it, over the load of each resource. The rows are those loads. */
export function presentMappedThroughput({ run, data }: MappedThroughput): Presentation {
  const [{ scheduled, preparation }, { status, period, complete, waits, loads }] = [run, data];
  if (scheduled && status === "deadlock") return presentDeadlock(run, waits);
  if (!scheduled || !complete || !period || period.num === 0n) {
    const plain = presentThroughput({ ...run.graph, name: subjectOf(run) }, data);
    const sized = preparation ? sizingNotes(preparation) : [];
    if (scheduled && complete) {
      return { ...plain, finding: `${subjectOf(run)} has period 0: no firing takes time.`, notes: [] };
    }
    return { ...plain, notes: [...plain.notes ?? [], ...sized] };
  }
  const full = scheduled.enforced.map(({ resource }) => resource).filter((name) => period.eq(loads[name]));
  const cause = full.length > 0
    ? `, set by the load of ${listOf(full, 4)}`
    : waits.length > 0
    ? `, set by the cycle ${cycleText(waits)}`
    : "";
  return {
    finding: `${subjectOf(run)} has period ${periodText(period)}${cause}.`,
    notes: [
      `The throughput is ${Rational.ONE.div(period)} iterations per time unit.`,
      ...full.length > 0 ? [] : waitsText(waits),
    ],
    figure: () => column([cycleFigure(run, waits, "critical cycle"), loadFigure(scheduled, loads, period)]),
    rows: () =>
      Object.entries(loads).map(([resource, load]) => ({
        resource,
        load,
        utilisation: Number(load.div(period)),
        period,
      })),
  };
}

const STAGES = {
  processors: "processor orders",
  transfers: "+ transfer times",
  links: "+ link contention",
  memory: "+ shared addresses",
};

function contentionFinding(subject: string, { stages, loss }: ContentionData): string {
  const [free, real] = [stages[1].period, stages[3].period];
  if (free === null) return `${subject} deadlocks even without contention.`;
  if (!loss || !free) return `What contention costs ${subject} is unknown: the search reached its limit.`;
  if (!real) return `Contention makes ${subject} infeasible: without it, the period would be ${periodText(free)}.`;
  if (loss.num === 0n) return `Contention costs ${subject} nothing: its period is ${periodText(real)} either way.`;
  return `Contention costs ${subject} ${Number((100 * Number(loss)).toPrecision(3))}% of its throughput: ` +
    `the period grows from ${periodText(free)} to ${periodText(real)}.`;
}

/** The throughput after each pass, as a share of the first. A deadlock is drawn beneath. */
export function presentContention(run: Running, data: ContentionData): Presentation {
  const { stages, waits, memories } = data;
  const best = stages.find(({ period }) => period && period.num > 0n)?.period;
  const stuck = stages[3].period === null;
  const bars = () =>
    barsFigure({
      title: `Throughput of ${subjectOf(run)}`,
      value: { title: "Throughput (% of the best)" },
      bars: stages.map(({ stage, period }, i) => ({
        category: STAGES[stage],
        value: !period ? 0 : best && period.num > 0n ? 100 * Number(best.div(period)) : 100,
        label: period ? `period ${formatCell(period)}` : period === null ? "deadlock" : "unknown",
        group: i < 2 ? "without contention" : "with contention",
      })),
    });
  const used = Object.entries(memories).map(([name, bytes]) => `${formatCell(bytes)} bytes of ${name}`);
  return {
    finding: contentionFinding(subjectOf(run), data),
    notes: [
      ...waits.length > 0
        ? [`${stuck ? "The deadlock is on" : "The period is set by"} the cycle ${cycleText(waits)}.`]
        : [],
      ...stuck ? waitsText(waits) : [],
      ...used.length > 0 ? [`The stored buffers take ${listOf(used)}.`] : [],
    ],
    figure: () => stuck ? column([bars(), cycleFigure(run, waits, "deadlocked cycle")]) : bars(),
    rows: () => stages.map((stage) => ({ ...stage, period: stage.period ?? null })),
  };
}
