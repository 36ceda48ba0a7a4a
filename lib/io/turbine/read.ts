/** Reads the `.tur` files of Turbine (Lesparre and Bodin): SDF, CSDF and phased computation graphs. */
import * as check from "../../base/check.ts";
import { plural, show, suggest } from "../../base/text.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { actorSpec, channelSpec } from "../../model/graph_options.ts";
import { FileDraft } from "../file_draft.ts";
import { foldMarked, type OpenActorSpec, type ReadChannel } from "../fold.ts";
import { actorOptionsOf } from "../json/times.ts";
import { readCount, readRates, readTimes, splitInitial, splitThresholds } from "../numbers.ts";
import { at, failAt, lineOf, type Source } from "../source.ts";
import { dataLines, type Line } from "./lines.ts";

interface Task {
  readonly name: string;
  readonly line: Line;
  readonly spec: OpenActorSpec;
  readonly repetitions: Rational | undefined;
  readonly phases: number;
  readonly initialPhases: number;
}

const TYPE = /^(C?SDFG?|PCG)$/i;
const COMMENT_RULE = 'A line with a "#" anywhere in it is a comment.';

/** Whether the text starts like a Turbine file: Turbine's first comment, or a line with a type above two counts. */
export function looksLikeTurbine({ text }: Source): boolean {
  const head = text.slice(0, 65536).split(/[\r\n]/).map((line) => line.trim());
  if (head.some((line) => /^#\s*Graph_name$/i.test(line))) return true;
  const data = head.filter((line) => line !== "" && !line.includes("#")).slice(0, 8);
  return data.some((line, i) => /\s(C?SDFG?|PCG)$/i.test(line) && /^\d+\s+\d+$/.test(data[i + 1] ?? ""));
}

function wordsOf(line: Line, form: string): readonly string[] {
  const count = form.split(" ").length;
  if (line.words.length === count) return line.words;
  return failAt(line, `Expected the ${count} fields "${form}", but found ${show(line.words.join(" "))}.`);
}

function readTask(line: Line, type: string): [id: string, task: Task] {
  const [id, repetitions, durations] = wordsOf(line, "id repetitionFactor durations");
  const { initial, cyclic } = splitInitial(durations, line);
  const time = readTimes(cyclic, "The duration", line);
  const initialTime = initial === undefined ? undefined : readTimes(initial, "The initial duration", line);
  if ((initialTime && type !== "PCG") || (time.length > 1 && type === "SDF")) {
    const phases = initialTime ? "initial phases" : "phases";
    const remedy = initialTime
      ? "Separate phases with commas, or declare PCG"
      : "Write a decimal with a point, or declare CSDF";
    failAt(line, `The duration ${show(durations)} lists ${phases}, but the type is ${type}. ${remedy}.`);
  }
  const { name = id, ...noted } = line.note;
  return [id, {
    name: at(line, () => check.name(name, "The note's name")),
    line,
    spec: {
      ...at(line, () => actorSpec(actorOptionsOf(id, { ...noted, time: 0 }, line), "The note")),
      time,
      initialTime,
    },
    repetitions: repetitions.length <= 400 ? Rational.parse(repetitions) : undefined,
    phases: time.length,
    initialPhases: initialTime?.length ?? 0,
  }];
}

/** One rate per cyclic or initial phase of `task`. A number never stands for all phases here, as in Turbine. */
function ratesOf(text: string | undefined, task: Task, initial: boolean, line: Line): number[] | undefined {
  const rates = text === undefined ? undefined : readRates(text, "The rate", line);
  const phases = initial ? task.initialPhases : task.phases;
  if ((rates?.length ?? 0) === phases) return rates;
  return failAt(
    line,
    `Task ${show(task.name)} has ${plural(phases, initial ? "initial phase" : "phase")} by its durations on line ` +
      `${lineOf(task.line)}, but this arc lists ${rates?.length ?? 0}. Give one rate per phase.`,
  );
}

/** The rates and the thresholds of a list whose entries are `rate` or `rate:threshold`. */
function consumption(text: string | undefined, task: Task, initial: boolean, line: Line): (number[] | undefined)[] {
  return splitThresholds(text).map((list) => ratesOf(list, task, initial, line));
}

function balances(source: Task, produce: number[], target: Task, consume: number[]): boolean {
  const [sent, taken] = [source.repetitions?.mul(sum(produce)), target.repetitions?.mul(sum(consume))];
  return sent !== undefined && taken !== undefined && sent.eq(taken);
}

function readArc(line: Line, tasks: ReadonlyMap<string, Task>): { channel: ReadChannel; balanced: boolean } {
  const [ends, tokens, production, consumed] = wordsOf(line, "(source,target) initialTokens production consumption");
  const ids = /^\(([^,]+),([^,]+)\)$/.exec(ends) ??
    failAt(line, `Expected "(source,target)", but found ${show(ends)}.`);
  const [source, target] = ids.slice(1).map((id) =>
    tasks.get(id) ?? failAt(line, `The arc names an unknown task ${show(id)}. ${suggest(id, tasks.keys(), "tasks")}`)
  );
  const [sent, taken] = [splitInitial(production, line), splitInitial(consumed, line)];
  const produce = ratesOf(sent.cyclic, source, false, line) ?? [];
  const [consume = [], threshold] = consumption(taken.cyclic, target, false, line);
  const [initialConsume, initialThreshold] = consumption(taken.initial, target, true, line);
  const { capacityOf, concurrencyOf, ...noted } = line.note;
  const spec = {
    ...at(line, () => channelSpec(noted, "The note")),
    tokens: readCount(tokens, "The initial marking", line),
    initialProduce: ratesOf(sent.initial, source, true, line),
    produce,
    consume,
    threshold,
    initialConsume,
    initialThreshold,
  };
  const marks = {
    capacityOf: capacityOf === undefined ? undefined : at(line, () => check.name(capacityOf, "capacityOf")),
  };
  return {
    channel: { from: source.name, to: target.name, spec, part: line, ...marks, limitsConcurrency: !!concurrencyOf },
    balanced: balances(source, produce, target, consume),
  };
}

/** The line with the name and the type. A title above it is passed over. */
function readHeading(lines: Generator<Line, undefined>, source: Source): Line {
  const first = lines.next().value;
  for (let line = first, tries = 0; line && tries < 8; line = lines.next().value, tries++) {
    if (!TYPE.test(line.words[line.words.length - 1])) continue;
    if (first && line !== first) source.warn("The text above the graph's name and type is ignored.", first.offset);
    return line;
  }
  return source.fail('Expected "name type", where the type is SDF, CSDF or PCG.', first?.offset ?? 0);
}

/** Checks that there are as many lines of each sort as `counts` states, and parts them. */
function tasksAndArcs(counts: Line, rest: readonly Line[]): [tasks: Line[], arcs: Line[]] {
  const [tasks, arcs] = [false, true].map((isArc) => rest.filter(({ words }) => words[0].startsWith("(") === isArc));
  const stated = wordsOf(counts, "taskCount arcCount").map((word) => readCount(word, "The count", counts));
  if (stated[0] === tasks.length && stated[1] === arcs.length) return [tasks, arcs];
  return failAt(
    counts,
    `The file states ${plural(stated[0], "task")} and ${plural(stated[1], "arc")}, but has ${tasks.length} and ` +
      `${arcs.length}. Correct the counts, or check that it is complete. ${COMMENT_RULE}`,
  );
}

function readTasks(lines: readonly Line[], type: string): Map<string, Task> {
  const tasks = new Map<string, Task>();
  for (const line of lines) {
    const [id, task] = readTask(line, type);
    const twin = tasks.get(id)?.line;
    if (twin) failAt(line, `The task ${show(id)} is already defined on line ${lineOf(twin)}. Give it another id.`);
    tasks.set(id, task);
  }
  return tasks;
}

/** The graph of a Turbine file. Its actors are named by their ids. */
export function readTurbine(source: Source): GraphModel {
  const lines = dataLines(source);
  const heading = readHeading(lines, source);
  const type = heading.words[heading.words.length - 1].toUpperCase().replace("SDFG", "SDF");
  const counts = lines.next().value ?? failAt(heading, "The file ends before its counts. Check that it is complete.");
  const [taskLines, arcLines] = tasksAndArcs(counts, [...lines]);
  const tasks = readTasks(taskLines, type);
  const arcs = arcLines.map((line) => readArc(line, tasks));
  const unbalanced = arcs.find(({ balanced }) => !balanced)?.channel.part;
  if (unbalanced) {
    source.warn("The stated repetition factors do not balance this arc. They are not used.", unbalanced.offset);
  }

  const specs = new Map([...tasks.values()].map(({ name, spec }) => [name, spec]));
  const channels = foldMarked(arcs.map(({ channel }) => channel), (name) => specs.get(name));
  const noted = at(
    heading,
    () => check.options(heading.note, "The note", { name: check.name, concurrency: check.positive }),
  );
  const draft = new FileDraft(
    noted.name ?? (heading.words.slice(0, -1).join(" ") || "graph"),
    heading,
    noted.concurrency,
  );
  for (const { name, spec, line } of tasks.values()) {
    draft.addActor(name, { ...spec, concurrency: spec.concurrency ?? Infinity }, line);
  }
  for (const { from, to, spec, part } of channels) draft.addChannel(from, to, spec, part);
  return draft.freeze();
}
