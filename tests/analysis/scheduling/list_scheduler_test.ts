import { listSchedule, upwardRanks } from "../../../lib/analysis/scheduling/list_scheduler.ts";
import { topologicalOrder } from "../../../lib/math/digraph.ts";
import { assert, assertEquals } from "../../assert.ts";
import { fc, forAll } from "../../random.ts";
import { drawing } from "./support.ts";

Deno.test("a delay keeps a chain on one processor, and insertion fills the gap that appending leaves", () => {
  const chain = { dag: { nodes: 2, from: [0], to: [1] }, processors: 2, priority: [0, 0] };
  const time = (node, p) => node === p ? 1 : 3;
  assertEquals([...listSchedule({ ...chain, time, placement: "insert" }).processor], [0, 1]);
  assertEquals([...listSchedule({ ...chain, time, placement: "insert", delay: () => 5 }).processor], [0, 0]);
  const gap = {
    dag: { nodes: 3, from: [0], to: [1] },
    processors: 2,
    time: () => 2,
    priority: [3, 2, 1],
    fixed: (node) => [Math.min(node, 1)],
  };
  assertEquals(["insert", "append", "dispatch"].map((placement) => listSchedule({ ...gap, placement }).makespan), [
    4,
    6,
    4,
  ]);
});

Deno.test("a cycle, or a node that runs nowhere, has no schedule", () => {
  for (const placement of ["dispatch", "insert"]) {
    const problem = { processors: 1, priority: [0, 0], placement };
    assertEquals(listSchedule({ ...problem, dag: { nodes: 2, from: [0, 1], to: [1, 0] }, time: () => 1 }), undefined);
    assertEquals(listSchedule({ ...problem, dag: { nodes: 2, from: [], to: [] }, time: () => Infinity }), undefined);
  }
});

Deno.test("every schedule keeps to precedences, delays, eligibility, groups and processors", () => {
  forAll(fc.array(fc.nat(9999), { minLength: 97, maxLength: 97 }), (numbers) => {
    const draw = drawing(numbers);
    const [nodes, plain] = [2 + draw(14), draw(3) === 0];
    const to = Array.from({ length: draw(20) }, () => 1 + draw(nodes - 1));
    const dag = { nodes, to, from: to.map((node) => draw(node)) };
    const group = Array.from({ length: nodes }, () => draw(6));
    const [base, held] = [
      group.map(() => draw(5)),
      group.map(() => plain ? undefined : [undefined, undefined, [], [0, 2]][draw(4)]),
    ];
    const time = (node, p) => plain || held[node] ? base[node] : p === group[node] ? Infinity : base[node] * (p + 1);
    const delay = (edge) => plain ? 0 : edge % 3;
    const placement = ["dispatch", "insert", "append"][draw(3)];
    const priority = upwardRanks(dag, (node) => base[node]);
    const problem = {
      dag,
      processors: 3,
      time,
      priority,
      placement,
      ...!plain && { group, delay, fixed: (node) => held[node] },
    };
    const { start, end, processor, sequences, makespan } = listSchedule(problem);
    dag.from.forEach((from, e) => {
      const crosses = processor[from] !== processor[to[e]] && processor[from] >= 0 && processor[to[e]] >= 0;
      assert(start[to[e]] >= end[from] + (crosses ? delay(e) : 0));
    });
    group.forEach((own, node) => {
      assertEquals(end[node] - start[node], time(node, processor[node]));
      assertEquals([0, 1, 2].filter((p) => sequences[p].includes(node)), held[node] ?? [processor[node]]);
      assert(
        plain || held[node] || group.every((other, v) => other !== own || held[v] || processor[v] === processor[node]),
      );
    });
    const neighbours = sequences.flatMap((own) => own.slice(1).map((node, i) => [own[i], node]));
    assert(neighbours.every(([a, b]) => end[a] <= start[b]) && makespan < Infinity);
    assert(
      topologicalOrder({
        nodes,
        from: [...dag.from, ...neighbours.map(([a]) => a)],
        to: [...to, ...neighbours.map(([, b]) => b)],
      }),
    );
    // Graham's bound holds for any schedule that never idles while work is ready.
    if (plain && placement === "dispatch") {
      assert(3 * makespan <= base.reduce((a, b) => a + b) + 2 * Math.max(...priority));
    }
  }, 400);
});
