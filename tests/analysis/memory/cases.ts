/** Random graphs with special actors, port annotations and memory scripts, and kernels that keep the scripts' word. */
import { mergedLayout } from "../../../lib/analysis/memory/merges.ts";
import { memoryProblem } from "../../../lib/analysis/memory/problem.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { Random } from "../../../lib/math/random.ts";
import { graph } from "../../../mod.ts";
import { bestMerging } from "../../oracles/memory.ts";

const KINDS = [undefined, undefined, undefined, "broadcast", "broadcast", "fork", "join", "round-buffer"];

/** Matches as [input, start, output, start, length] that keep the five rules. They depend on the sizes only. */
function matchesFor(seed, inputs, outputs) {
  const random = new Random(seed), usable = [...inputs.keys()].filter((i) => inputs[i] > 0);
  return outputs.flatMap((size, output) => {
    if (size === 0 || usable.length === 0 || random.next() < 0.15) return [];
    const cut = random.next() < 0.35 ? size >> 1 : 0, input = random.pick(usable), swaps = random.next() < 0.5;
    return [[0, cut], [cut, size]].filter(([start, end]) => start < end).map(([start, end]) => {
      const [length, turned] = [end - start, cut > 0 && swaps && inputs[input] === size];
      const at = turned ? size - end : random.next() < 0.5 ? 0 : random.int(1 - length, inputs[input] - 1);
      return [input, at, output, start, length];
    });
  });
}

/** A live graph of up to `most` actors, with its scripts and its kernel. */
export function annotatedCase(seed, most = 8) {
  const random = new Random(seed), count = random.int(2, most);
  const actors = Array.from({ length: count }, (_, a) => {
    const kind = a > 0 && a < count - 1 ? random.pick(KINDS) : undefined;
    return {
      name: `a${a}`,
      kind,
      time: random.int(0, 3),
      memory: random.pick([0, 0, 0, 3]),
      fires: random.pick([1, 1, 1, 2]),
    };
  });
  const connect = (from, to, delayed) => {
    const [source, target] = [actors[from], actors[to]], volume = random.pick([4, 4, 4, 8]);
    const reads = random.pick([undefined, "read-only", "read-only", undefined, "read-only", "unused"]);
    return {
      from: source.name,
      to: target.name,
      produce: volume / source.fires,
      consume: volume / target.fires,
      tokens: from >= to ? volume + random.pick([0, 0, 1, volume]) : delayed ? random.int(1, 9) : 0,
      fromPort: { access: random.pick([undefined, "write-only"]) },
      toPort: { access: target.kind ? undefined : reads },
    };
  };
  const channels = actors.slice(1).map((_, i) =>
    connect(random.int(Math.max(0, i - 2), i), i + 1, random.next() < 0.08)
  );
  for (let extra = random.int(0, 3); extra > 0; extra--) {
    const [a, b] = [random.int(0, count - 1), random.int(0, count - 1)];
    channels.push(random.next() < 0.7 ? connect(Math.min(a, b), Math.max(a, b), false) : connect(a, b, false));
  }
  const g = graph("annotated").addActors(actors.map(({ fires: _, ...actor }) => actor)).addChannels(channels);
  const seeds = new Map(
    actors.filter(({ kind }) => !kind && random.next() < 0.75).map(({ name }) => [name, random.int(0, 1e6)]),
  );
  const sizesOf = (buffers) => buffers.map(({ size }) => size);
  const scripts = new Map([...seeds].map(([name, seed]) => [name, ({ inputs, outputs, match }) => {
    for (const [i, a, o, b, length] of matchesFor(seed, sizesOf(inputs), sizesOf(outputs))) {
      match(inputs[i].range(a, a + length), outputs[o].range(b, b + length));
    }
  }]));
  const kernel = (actor, firing, inputs, sizes) => {
    let state = inputs.flat().reduce((hash, byte) => hash * 31 + byte & 0xffffff, firing + 7 * Number(actor.slice(1)));
    const outputs = sizes.map((length) =>
      Array.from({ length }, () => (state = state * 75 + 74 & 0xffffff) >> 8 & 255)
    );
    const ports = channels.filter(({ to }) => to === actor).map(({ toPort }) => toPort.access);
    for (
      const [i, a, o, b, length] of seeds.has(actor)
        ? matchesFor(seeds.get(actor), inputs.map((d) => d.length), sizes)
        : []
    ) {
      for (let k = Math.max(0, -a); k < Math.min(length, inputs[i].length - a); k++) {
        outputs[o][b + k] = ports[i] ? inputs[i][a + k] : inputs[i][a + k] * 3 + 1 & 255;
      }
    }
    return outputs;
  };
  return { g, scripts, kernel, random };
}

/** For `count` tiny graphs without division, by what share folding exceeds the best subset of matches. */
export function foldingGaps(count) {
  const gaps = [];
  for (let seed = 0; gaps.length < count; seed++) {
    const { g, scripts } = annotatedCase(seed, 5),
      problem = memoryProblem(g.model, { scripts }, "", Budget.unlimited());
    const [layout, { matches }] = [mergedLayout(problem), problem.folding];
    if (matches.length < 2 || matches.length > 5 || layout.extents.some(({ length }) => length > 1)) continue;
    const tried = matches.filter(({ refusal }) => refusal !== "delay" && refusal !== "unused");
    gaps.push(layout.bytes / bestMerging(layout, tried) - 1);
  }
  return gaps;
}
