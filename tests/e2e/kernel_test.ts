import { assertEquals, assertStringIncludes } from "../assert.ts";
import { startKernel } from "./support/kernel.ts";
import { LIBRARY, startLab } from "./support/lab.ts";
import { testWith, until } from "./support/requirements.ts";

testWith(["jupyter"], "the kernel behind JupyterLab", async (t) => {
  await using lab = await startLab(LIBRARY);
  using kernel = await startKernel(lab);

  await t.step("keeps each output in its own cell when all cells are queued at once", async () => {
    const cells = Array.from(
      { length: 10 },
      (_, cell) => kernel.run(`for (let line = 0; line < 50; line++) console.log(${cell}); ${cell}`),
    );
    for (const [index, cell] of cells.entries()) {
      await cell.finished();
      assertEquals([cell.printed, cell.value], [`${index}\n`.repeat(50), `${index}`]);
    }
  });

  await t.step("keeps what a cell printed before it threw", async () => {
    const cell = await kernel.run(`for (let i = 0; i < 50; i++) console.log("x"); throw new Error("oops")`).finished();
    assertEquals([cell.printed, cell.error], ["x\n".repeat(50), "oops"]);
  });

  await t.step("survives an interrupt of an endless loop", async () => {
    const loop = kernel.run(`const kept = 42; console.log("looping"); while (true);`);
    await until("the loop to start", () => loop.printed !== "");
    await kernel.interrupt();
    assertEquals((await loop.finished()).status, "error");
    assertEquals((await kernel.run("kept").finished()).value, "42");
  });

  await t.step("survives an interrupt of a long search, and the graph still answers", async () => {
    // Large coprime rates on a long chain give a front that no machine finishes within the time limit.
    const setUp = await kernel.run(`
      import { graph } from "./mod.ts";
      const rates = [97, 89, 83, 79, 73, 71, 67, 61, 59, 53, 47, 43];
      let g = graph("chain");
      for (const [i, rate] of rates.entries()) {
        g = g.actor("a" + i, { time: rate, concurrency: 1 });
        if (i > 0) g = g.channel("a" + (i - 1), "a" + i, { produce: rates[i - 1], consume: rate });
      }
      const period = String(g.throughput().period);`).finished();
    assertEquals(setUp.error, undefined);

    const search = kernel.run(`console.log("searching"); g.bufferFront({ timeLimit: 3600 });`);
    await until("the search to start", () => search.printed !== "");
    await new Promise((resolve) => setTimeout(resolve, 1500));
    assertEquals(search.status, undefined, "The search ended before it could be interrupted");
    await kernel.interrupt();
    assertEquals((await search.finished()).status, "error");

    const again = await kernel.run("String(g.throughput().period) === period && g.liveness().live").finished();
    assertStringIncludes(again.value ?? again.error, "true");
  });

  await t.step("an interrupted preparation does not give up the work of later cells", async () => {
    await kernel.run(`import { Budget, checkpoint } from "./lib/math/budget.ts";`).finished();
    for (let round = 0; round < 2; round++) {
      const preparing = kernel.run(`new Budget("", { timeLimit: 0 }).attempt(() => {
        for (const end = Date.now() + 600; Date.now() < end;);
        console.log("overdue");
        while (true);
      });`);
      await until("the preparation to be overdue", () => preparing.printed !== "");
      await kernel.interrupt();
      assertEquals((await preparing.finished()).status, "error");
      assertEquals((await kernel.run("checkpoint(1e9), 42").finished()).value, "42");
    }
  });
});
