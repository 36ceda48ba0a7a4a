import { join } from "node:path";
import { ROOT } from "../../tools/support.ts";
import { assert, assertEquals, assertStringIncludes } from "../assert.ts";
import { openBrowser } from "./support/browser.ts";
import { interactiveCells, readNotebook } from "./support/figures.ts";
import { startKernel } from "./support/kernel.ts";
import { LIBRARY, startLab } from "./support/lab.ts";
import { NotebookPage } from "./support/notebook_page.ts";
import { testWith, until } from "./support/requirements.ts";

const NOTEBOOK = "notebooks/02-exploring.ipynb";

testWith(["jupyter", "chromium"], "sweeps in JupyterLab", async (t) => {
  await using lab = await startLab([...LIBRARY, "testing.ts", NOTEBOOK]);

  await t.step("a slider moves the figure to another value of its parameter", async () => {
    await using browser = await openBrowser();
    const notebook = await NotebookPage.open(browser.page, lab, NOTEBOOK);
    await notebook.runAll();
    const [cell] = interactiveCells(readNotebook(join(ROOT, NOTEBOOK)), ['"input":"range"']);
    const rightmost = async () => (await notebook.points(cell)).toSorted((a, b) => b.x - a.x)[0];
    await notebook.output(cell).scrollIntoViewIfNeeded();
    const before = await rightmost();
    assertStringIncludes(await notebook.hover(cell, before), "400");

    await notebook.slide(cell, 700, "iq");
    await until("the curve to move", async () => (await rightmost()).y !== before.y);
    const after = await rightmost();
    assert(after.y < before.y, "A slower actor should raise the period.");
    assertStringIncludes(await notebook.hover(cell, after), String(594 * 700));
  });

  await t.step("a cell's function and its graph reach workers", async () => {
    using kernel = await startKernel(lab);
    await kernel.run(`import { graph, sweep } from "./mod.ts";
      const g = graph("lone", { concurrency: 1 }).actor("a");`).finished();
    const run = await kernel.run(`
      const design = ({ time }: { time: number }) => g.withTimes({ a: time });
      const result = await sweep({ time: [2, 3, 5] }, design, { using: { g }, workers: 2, timeLimit: 60 });
      console.log(result.workers, result.warnings.length, result.rows().map((row) => row.period).join());`).finished();
    assertEquals([run.error, run.printed.trim().replace(/\p{Cc}\[\d+m/gu, "")], [undefined, "2 0 2,3,5"]);
  });
});
