/** How a platform shows itself. */
import { listOf, plural } from "../../base/text.ts";
import type { PlatformModel } from "../../model/platform.ts";
import type { Presentation } from "../presentation.ts";

/** The number of parts per kind, and a row per part. */
export function presentPlatform({ name, parts }: PlatformModel): Presentation {
  const counts = [...Map.groupBy(parts, (part) => part.kind)].map(([kind, members]) =>
    plural(members.length, kind, { memory: "memories", bus: "buses" }[kind as string])
  );
  return {
    finding: `${name}: platform of ${listOf(counts) || "no parts"}.`,
    rows: () => parts.map((part) => ({ part: part.name, kind: part.kind })),
  };
}
