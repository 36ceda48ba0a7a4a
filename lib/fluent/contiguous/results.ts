/** The answers of `sequentialSchedules()` and `schemes()`. */
import type { SelectionData } from "../../analysis/memory/contiguous/contiguous.ts";
import type { BufferScheme, SchemeCost, SchemesData } from "../../analysis/memory/contiguous/schemes.ts";
import * as check from "../../base/check.ts";
import type { Count } from "../../math/integer.ts";
import type { Presentation } from "../../view/presentation.ts";
import type { Displayable } from "../display/displayable.ts";
import { Drawing } from "../display/drawing.ts";
import { Result, type ResultParts } from "../display/result.ts";
import { contiguousEngine as engine } from "../engines.ts";

/** The schedules on one processor that hold the fewest tokens. */
export class SequentialSchedules extends Result<SelectionData> {
  /** False if the graph deadlocks. */
  get live(): boolean {
    return this.data.live;
  }

  /** The schedules as text, such as `"a (b c)^2"`; those with the shortest runs of one actor first. */
  get schedules(): readonly string[] {
    return this.live ? this.data.firings.map(engine.scheduleText) : [];
  }

  /** The most tokens that each of them holds between two firings; `null` on deadlock. */
  get peak(): number | null {
    return this.data.peak;
  }

  /** How many schedules the rule allows, whatever their peak; `null` if the graph has too many states to tell. */
  get count(): Count | null {
    return this.data.count;
  }
}

/** What four ways of keeping tokens cost under one schedule. */
export class BufferSchemes extends Result<SchemesData> {
  readonly #presentMap: (scheme: BufferScheme) => Presentation;

  /** Wraps the comparison. Users call `schemes()` instead. */
  constructor(parts: ResultParts<SchemesData>, presentMap: (scheme: BufferScheme) => Presentation) {
    super(parts);
    this.#presentMap = presentMap;
  }

  /** The cells for data and bookkeeping, by scheme. */
  get costs(): Readonly<Record<BufferScheme, SchemeCost>> {
    return this.data.costs;
  }

  /** The buffer map of one scheme, in the first iteration. Its rows hold the address of every token. */
  map(scheme: BufferScheme): Displayable {
    const chosen = check.oneOf(engine.SCHEMES)(scheme, "map(): the scheme");
    return new Drawing(() => this.#presentMap(chosen));
  }
}
