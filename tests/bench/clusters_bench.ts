/** Mapping onto clusters: 10,000 actors, quality against the optimum, and five real applications. */
import { HEURISTICS } from "../../lib/analysis/clusters/choices.ts";
import { generate, load, mapping, platform } from "../../mod.ts";
import { hasShared, sharedGraph } from "../shared.ts";
import { expect, isolated, printTable, rounded, selected, timed } from "./harness.ts";

/** Seconds in Tables 6.2 and 6.3 of Lesparre (2017), for SDF and CSDF, without the preparation. */
const THESIS_SECONDS = {
  "first-fit": [1.67, 1.07],
  "first-fit-decreasing": [1.94, 1.19],
  "best-fit": [328, 136],
  "best-fit-decreasing": [428, 189],
  "sort": [3.22, 1.87],
  "sort-matching": [3499, 2897],
};
const TARGET_SECONDS = { "best-fit": 3, "sort-matching": 60 };

/** Table 6.5: kilobytes per cluster, clusters and total kilobytes, for the CSDF and the SDF version. */
const THESIS_APPLICATIONS = {
  BlackScholes: { csdf: [8, 3, 17], sdf: [23, 3, 48] },
  Echo: { csdf: [10, 3, 29], sdf: [10, 4, 30] },
  H264: { csdf: [90, 18, 1372], sdf: [90, 18, 1328] },
  JPEG2000: { csdf: [1695, 3, 3807], sdf: [3532, 2, 6168] },
  PDectect: { csdf: [928, 4, 3859], sdf: [928, 4, 3643] },
};

/** As in the thesis, a cluster holds exactly the buffers of the actor that has the most. */
function thesisChip(g) {
  const bytes = new Map();
  for (const { from, to, local } of mapping(g, platform()).memoryGraph().buffers) {
    for (const actor of [from, to]) bytes.set(actor, (bytes.get(actor) ?? 0) + local);
  }
  return platform("chip").clusters(g.actors.length, { memory: [...bytes.values()].reduce((a, b) => Math.max(a, b)) });
}

/** One method on a graph without capacities, and again once it has them. */
export function packLarge({ model, method }) {
  const g = generate({ actors: 10_000, model, seed: 1 });
  const chip = thesisChip(g);
  const whole = timed(() => mapping(g, chip).packClusters({ method, timeLimit: 60 }).clusterMemory());
  const sized = g.withCapacities(whole.value.sized);
  const { value: packed, seconds } = timed(() => mapping(sized, chip).packClusters({ method, timeLimit: 60 }));
  const right = packed.fits && packed.complete && packed.verify() && whole.value.verify();
  const times = { seconds, wholeSeconds: whole.seconds, wholeCpu: whole.cpuSeconds };
  return { right, count: packed.count, lowerBound: packed.lowerBound, ...times };
}

/** The methods with a target and the default, or with `--only=large` every heuristic. */
function large() {
  const methods = [...selected("") ? Object.keys(TARGET_SECONDS) : HEURISTICS, "auto"];
  const cases = ["sdf", "csdf"].flatMap((model, m) => methods.map((method) => ({ model, m, method })));
  printTable(
    cases.filter(({ model, method }) => selected(`large ${model} ${method}`)).map(({ model, m, method }) => {
      const run = isolated(import.meta.url, "packLarge", { model, method });
      expect(run.right, `${method} on 10,000 ${model} actors`);
      return {
        "10,000 actors": model,
        method,
        clusters: run.count,
        "lower bound": run.lowerBound,
        "packing s": rounded(run.seconds),
        "with sizing s": rounded(run.wholeSeconds),
        "its CPU s": rounded(run.wholeCpu),
        "peak MB": run.peakMegabytes,
        "target s": TARGET_SECONDS[method],
        "thesis s": THESIS_SECONDS[method]?.[m],
      };
    }),
  );
}

function quality() {
  const methods = ["first-fit", "first-fit-decreasing", "best-fit-decreasing", "sort-matching", "auto", "exact"];
  printTable(
    ["sdf", "csdf"].flatMap((model) =>
      [10, 25, 100].filter((actors) => selected(`quality ${model} ${actors}`)).map((actors) => {
        const row = {
          "5 graphs": model,
          actors,
          ...Object.fromEntries(methods.map((method) => [method, 0])),
          proven: 0,
        };
        for (let seed = 1; seed <= 5; seed++) {
          const g = generate({ actors, model, seed });
          const open = mapping(g.withCapacities(g.liveCapacities().capacities), thesisChip(g));
          const packings = methods.map((method) => open.packClusters({ method, timeLimit: 1 }));
          const exact = packings.at(-1);
          expect(
            packings.every((p) => p.verify() && p.fits && p.count >= exact.lowerBound),
            `${model} ${actors} ${seed}`,
          );
          packings.forEach(({ method, count }) => row[method] += count);
          row.proven += Number(exact.guarantee === "exact");
        }
        return row;
      })
    ),
  );
}

function application(name, version, [kilobytes, clusters, total]) {
  const loaded = load(sharedGraph(`csdf/${name}.xml`));
  const chip = platform("chip").clusters(128, { memory: kilobytes * 1000 }).network({ latency: 5, bandwidth: 0.5 });
  const row = { application: name, version, "cluster KB": kilobytes, "thesis clusters": clusters, "thesis KB": total };
  const { value, seconds } = timed(() => {
    const live = mapping(version === "sdf" ? loaded.toSDF() : loaded, chip).packClusters();
    const paced = mapping(live.mapping.graph, chip).packClusters({ period: "keep" });
    return { live, paced, kept: [live, paced].map((packed) => packed.clusterMemory().recheck?.kept) };
  });
  const { live, paced, kept } = value;
  expect(live.verify() && paced.verify() && paced.clusterMemory().verify(), `${name} ${version}`);
  if (!live.fits) return { ...row, finding: live.finding };
  const columns = (label, packed, isKept) => ({
    [`${label}: clusters`]: packed.count,
    [`${label}: KB`]: Math.round(packed.clusterMemory().total / 1000),
    [`${label}: period kept`]: isKept,
  });
  const ours = { ...columns("live", live, kept[0]), ...columns("period", paced, kept[1]) };
  return { ...row, "lower bound": live.lowerBound, ...ours, s: rounded(seconds) };
}

function applications() {
  if (!hasShared) return console.log("The real applications need ../shared.");
  const rows = Object.entries(THESIS_APPLICATIONS).filter(([name]) => selected(name))
    .flatMap(([name, versions]) => Object.entries(versions).map(([version, row]) => application(name, version, row)));
  // No cluster of the thesis's size can hold Echo's largest actor.
  if (selected("Echo")) rows.push(application("Echo", "csdf", [25]));
  printTable(rows.map(({ finding: _finding, ...row }) => row));
  for (const { application, version, finding } of rows) {
    if (finding) console.log(`${application} ${version}: ${finding}`);
  }
}

if (import.meta.main) {
  large();
  quality();
  applications();
}
