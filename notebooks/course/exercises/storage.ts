/** Checks about buffers and memory. Each takes the student's answer last. */
import type { Graph } from "../../../mod.ts";
import { aCount, aText, grade, hint, hintIf, listOf, namesOf, oneEach, type Verdict } from "./verdict.ts";

/** The smallest capacities that give at most the period `target`. With `Infinity`, those that do not deadlock. */
export function buffersForPeriod(g: Graph, target: number, answer: unknown): Verdict {
  const buffers = g.channels.filter(({ from, to }) => from !== to);
  return grade(answer, oneEach(namesOf(buffers), aCount), (capacities) => {
    const { period, criticalCycle } = g.withCapacities(capacities).throughput();
    const full = criticalCycle?.links.filter(({ kind }) => kind === "space").map(({ name }) => name).join(" and ");
    const cause = full ? ` A producer waits for space on ${full}.` : "";
    if (!period) {
      return hint(`That deadlocks.${cause} Its tokens must fit on top of those that the consumer cannot use yet.`);
    }
    hintIf(Number(period) > target, `That runs with period ${period}, which is too slow.${cause}`);
    const size = Object.values(capacities).reduce((sum, capacity) => sum + capacity, 0);
    const least = target === Infinity ? g.bufferFront().points[0].size : g.minimalBuffers({ period: target }).size;
    hintIf(
      size !== least,
      `That runs with period ${period}, but a size below ${size} is enough. Which buffer can shrink?`,
    );
    return `Size ${size} gives period ${period}, and nothing smaller will do.`;
  });
}

/** The smallest capacities that do not deadlock. */
export function smallestBuffers(g: Graph, answer: unknown): Verdict {
  return buffersForPeriod(g, Infinity, answer);
}

/** The memory objects that may be alive together with `object`. */
export function excluded(g: Graph, object: string, answer: unknown): Verdict {
  return grade(answer, listOf(aText, 'a list of buffers, such as ["x_0->y_0"]'), (given) => {
    const bounds = g.memoryBounds();
    for (const name of given) {
      hintIf(name === object, `Leave ${object} itself out.`);
      hintIf(
        !bounds.excludes(object, name),
        `${name} can share its addresses: in every schedule, one is dead before the other is born.`,
      );
    }
    const missed = bounds.objects.filter(({ name }) =>
      name !== object && bounds.excludes(object, name) && !given.includes(name)
    );
    hintIf(
      missed.length > 0,
      `You have missed ${missed.length}. An actor holds its inputs and outputs at once, and parallel branches may overlap.`,
    );
    return "Each of these may be alive at the same time as it.";
  });
}

/** The weight of the heaviest clique of the exclusion graph. */
export function memoryBound(g: Graph, answer: unknown): Verdict {
  return grade(answer, aCount, (bytes) => {
    const { lower, upper, clique } = g.memoryBounds();
    if (bytes === lower) return `The heaviest clique is ${clique.join(", ")}.`;
    hintIf(bytes === upper, "That is the sum of all buffers, the upper bound. Some of them never live together.");
    hintIf(bytes < lower!, "More than that can be alive at once. Look at a moment when several actors run.");
    return hint("No set of buffers that all exclude each other weighs that much.");
  });
}

/** An address per memory object, in as little memory as the allocator needs. */
export function addresses(g: Graph, answer: unknown): Verdict {
  const bounds = g.memoryBounds();
  return grade(answer, oneEach(namesOf(bounds.objects), aCount), (starts) => {
    const placed = bounds.objects.map(({ name, size }) => ({ name, start: starts[name], end: starts[name] + size }));
    placed.forEach((one, i) => {
      for (const other of placed.slice(0, i)) {
        const shared = Math.max(one.start, other.start);
        const clash = shared < Math.min(one.end, other.end) && bounds.excludes(one.name, other.name);
        hintIf(clash, `${other.name} and ${one.name} both use address ${shared}, but they can be alive together.`);
      }
    });
    const bytes = placed.reduce((most, { end }) => Math.max(most, end), 0);
    hintIf(
      bytes > g.allocateMemory().bytes!,
      `That is safe, but takes ${bytes} bytes. Close the gaps, and reuse a dead buffer.`,
    );
    return `That is safe under every schedule, in ${bytes} bytes.`;
  });
}
