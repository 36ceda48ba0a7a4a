/** A PREESM scenario: its application's drawing, with words about its platform and constraints. */
import { listOf, plural } from "../../base/text.ts";
import type { Deployment } from "../../model/deployment.ts";
import { partsOf } from "../../model/platform.ts";
import type { Presentation } from "../presentation.ts";

/** Adds to the presentation of the application. */
export function presentScenario(application: Presentation, { platform, allowed }: Deployment): Presentation {
  const processors = partsOf(platform, "processor");
  const types = listOf([...new Set(processors.flatMap(({ type }) => type ?? []))]);
  const hardware = `It runs on ${platform.name}, with ${plural(processors.length, "processor")}${
    types && ` (${types})`
  }.`;
  const limited = Map.groupBy(
    allowed.filter(([, on]) => on.length < processors.length),
    ([, on]) => listOf(on, 4, "or"),
  );
  const limits = [...limited].slice(0, 4).map(([on, actors]) =>
    `Only on ${on}: ${listOf(actors.map(([path]) => path), 6)}.`
  );
  const more = limited.size > 4 ? [`And ${plural(limited.size - 4, "more constraint")}.`] : [];
  return { ...application, notes: [hardware, ...limits, ...more, ...application.notes ?? []] };
}
