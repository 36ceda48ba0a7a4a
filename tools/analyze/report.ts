/** The answers as text for a terminal, as JSON and as a picture. */
import { presentationOf } from "../../lib/fluent/display/displayable.ts";
import { tableGrid, tableLines } from "../../lib/view/draw/table.ts";
import { sentencesOf } from "../../lib/view/text.ts";
import { type Displayable, Graph, type Result, sideBySide, SluiceError } from "../../mod.ts";
import type { Answer, Question, Verdict } from "./questions.ts";

/** The heading of each section, and the most rows of its table. */
const SECTIONS: Readonly<Record<Question | "model", { heading: string; rows: number }>> = {
  model: { heading: "Model", rows: 0 },
  consistency: { heading: "Consistency", rows: 12 },
  liveness: { heading: "Liveness", rows: 0 },
  throughput: { heading: "Throughput", rows: 12 },
  bufferFront: { heading: "Buffer sizes against period", rows: 50 },
};

const MOST_COLUMNS = 8;

/** One section of the report. */
export function section(topic: Question | "model", content: Displayable | SluiceError): string {
  const { heading, rows } = SECTIONS[topic];
  const lines = content instanceof SluiceError ? [`No answer. ${content.message}`] : linesOf(content, rows);
  return [heading, ...lines.map((line) => line && `  ${line}`), ""].join("\n");
}

function linesOf(content: Displayable, mostRows: number): string[] {
  const presentation = presentationOf(content);
  const rows = mostRows > 0 ? presentation.rows() : [];
  const table = tableLines(tableGrid({ title: "", rows }, mostRows, MOST_COLUMNS));
  return [...sentencesOf(presentation), ...table.length > 0 ? ["", ...table] : []];
}

/** The whole report as JSON. A question that was not asked is `null`. */
export function toJson(file: string, model: Displayable, verdict: Verdict, answers: Map<Question, Answer>): string {
  const entry = (question: Question): object | null => {
    const answer = answers.get(question);
    return answer instanceof SluiceError ? { error: answer.message } : answer ?? null;
  };
  const size = model instanceof Graph &&
    { name: model.name, kind: model.kind, actors: model.model.actors.length, channels: model.model.channels.length };
  const report = {
    file,
    verdict,
    model: { finding: presentationOf(model).finding, ...size, warnings: "warnings" in model ? model.warnings : [] },
    consistency: entry("consistency"),
    liveness: entry("liveness"),
    throughput: entry("throughput"),
    bufferFront: entry("bufferFront"),
  };
  return JSON.stringify(report, null, 2);
}

/** What `--svg` draws: the throughput beside the front, or else the last answer, which shows the fault. */
export function picture(model: Displayable, answers: Map<Question, Answer>): Displayable {
  const results = [...answers.values()].filter((answer): answer is Result => !(answer instanceof SluiceError));
  const last = results.at(-1);
  return last && last === answers.get("bufferFront") ? sideBySide(...results.slice(-2)) : last ?? model;
}
