/** The outcome of buffer merging, by name. */
import type { Outcome } from "../../base/outcome.ts";
import { sum } from "../../math/integer.ts";
import { type Block, roundUp } from "./arena.ts";
import { upperBound } from "./bounds.ts";
import type { Refusal } from "./groups.ts";
import { extentsOf } from "./layout.ts";
import type { Layout } from "./objects.ts";
import { type MemoryProblem, semanticsOf } from "./problem.ts";

/** A match of a script or a special actor, and what became of it. */
export interface BufferMatch {
  /** The firing that offers it. */
  readonly firing: string;
  /** The input buffer. */
  readonly source: string;
  /** The first matched byte of the input; virtual if outside it. */
  readonly sourceStart: number;
  /** The output buffer. */
  readonly target: string;
  /** The first matched byte of the output, likewise. */
  readonly targetStart: number;
  /** In bytes. */
  readonly length: number;
  /** The round of folding that applied it, from 1; `null` if none did. */
  readonly round: number | null;
  /** Why it was not applied; `null` if it was. */
  readonly refusal: Refusal | null;
}

/** A buffer, or one range of a divided buffer, within a merged one. */
export interface MergedPart {
  /** The buffer's name. */
  readonly buffer: string;
  /** The first byte of the range, counted within the buffer. */
  readonly start: number;
  /** In bytes. */
  readonly size: number;
  /** Its place in the merged buffer. */
  readonly offset: number;
}

/** Buffers that are allocated as one. */
export interface MergedBuffer {
  /** In bytes. */
  readonly size: number;
  /** What it holds. */
  readonly parts: readonly MergedPart[];
}

/** The answer of `bufferMerges()`. */
export interface MergesData extends Outcome {
  readonly before: number | null;
  readonly after: number | null;
  readonly matches: readonly BufferMatch[];
  readonly merged: readonly MergedBuffer[];
  readonly discarded: readonly string[];
}

/** Names the folding of a problem; `undefined` stands for a deadlock. */
export function mergesOf(problem: MemoryProblem | undefined): MergesData {
  const semantics = semanticsOf("pre-scheduling");
  if (!problem?.folding) {
    return {
      guarantee: "exact",
      complete: true,
      semantics,
      before: null,
      after: null,
      matches: [],
      merged: [],
      discarded: [],
    };
  }
  const { dag: { objects, tasks, warnings }, folding: { matches, blocks, complete }, discarded, step } = problem;
  const named = ({ size, members }: Block) => (
    { size, parts: members.map(({ object, ...place }) => ({ buffer: objects[object].name, ...place })) }
  );
  return {
    guarantee: matches.every(({ round }) => round) ? "exact" : "heuristic",
    complete,
    semantics,
    warnings,
    before: sum(objects.map(({ size }) => roundUp(size, step))),
    after: upperBound(problem),
    matches: matches.map(({ task, source, target, round = null, refusal = null, ...ranges }) => (
      {
        firing: tasks[task].name,
        source: objects[source].name,
        target: objects[target].name,
        ...ranges,
        round,
        refusal,
      }
    )),
    merged: blocks.filter(({ members }) => members.length > 1).map(named),
    discarded: discarded.map((object) => objects[object].name),
  };
}

/** The blocks one after another, with the applied matches: what merging alone claims to be safe. */
export function mergedLayout({ dag, blocks, folding, schedule, step }: MemoryProblem): Layout {
  let bytes = 0;
  const addresses = blocks.map(({ size }) => (bytes += roundUp(size, step)) - roundUp(size, step));
  const matches = folding?.matches.filter(({ round }) => round) ?? [];
  return {
    dag,
    stage: "pre-scheduling",
    schedule: schedule(),
    bytes,
    extents: extentsOf(dag, blocks, addresses),
    matches,
  };
}
