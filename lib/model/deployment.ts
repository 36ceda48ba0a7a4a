/** What a PREESM scenario adds to an application: its platform, and where its actors may run. */
import * as check from "../base/check.ts";
import { LimitError } from "../base/errors.ts";
import { itemsByName } from "../base/names.ts";
import { show } from "../base/text.ts";
import { type HierarchyModel, type NestedActor, type Pairs, pathTo } from "./hierarchy.ts";
import type { PlatformModel } from "./platform.ts";
import { duration, type Time } from "./time.ts";

/** A copy of n bytes takes `setup + n * perByte`. */
export interface CopySpeed {
  readonly setup: Time;
  readonly perByte: Time;
}

/** Accepts a {@link CopySpeed}. */
export const copySpeed: check.Check<CopySpeed> = (value, where) => ({
  setup: 0,
  perByte: 0,
  ...check.options(value, where, { setup: duration, perByte: duration }),
});

/** The hardware of an application, and the constraints on its use. */
export interface Deployment {
  readonly platform: PlatformModel;
  /** The processors that each actor may take, by its path. An actor that is not listed may take any. */
  readonly allowed: Pairs<readonly string[]>;
  /** The processors for forks, joins, broadcasts and round buffers that are not listed. Empty if any will do. */
  readonly special: readonly string[];
  /** By processor type. */
  readonly copySpeeds: Pairs<CopySpeed>;
}

const MOST_PATHS = 1_000_000;

/** Every actor and subgraph by its path, whatever the parameters' values. */
export function actorsByPath(top: HierarchyModel): Map<string, NestedActor> {
  const found = itemsByName(top.actors);
  for (const [path, { subgraph }] of found) {
    for (const actor of subgraph?.actors ?? []) found.set(pathTo(path, actor.name), actor);
    if (found.size <= MOST_PATHS) continue;
    throw new LimitError(
      `${show(top.name)} passes ${MOST_PATHS} actors at ${show(path)}, when each use of a subgraph counts. ` +
        "Load the graph without its scenario.",
    );
  }
  return found;
}
