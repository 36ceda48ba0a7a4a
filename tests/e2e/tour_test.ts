import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { h263Decoder } from "../../examples/models/mod.ts";
import { prepareJupyter } from "../../tools/jupyter/environment.ts";
import { capture, ROOT } from "../../tools/support.ts";
import { assert, assertEquals, assertFalse, assertMatch, assertStringIncludes } from "../assert.ts";
import { Scratch } from "../tools/scratch.ts";
import { type Locator, openBrowser, showsFigure } from "./support/browser.ts";
import { figureCells, interactiveCells, readNotebook } from "./support/figures.ts";
import { LIBRARY, startLab } from "./support/lab.ts";
import { NotebookPage } from "./support/notebook_page.ts";
import { testWith, until } from "./support/requirements.ts";

const TOUR = "notebooks/00-tour.ipynb";

/** Waits for a picture in every cell whose committed output has one. */
async function expectFigures(outputOf: (cell: number) => Locator): Promise<void> {
  const cells = figureCells(readNotebook(join(ROOT, TOUR)));
  assert(cells.length >= 3, "The tour should draw at least a graph, a front and a schedule.");
  for (const cell of cells) await until(`the figure of cell ${cell + 1}`, () => showsFigure(outputOf(cell)));
}

testWith(["jupyter", "chromium"], "the tour in JupyterLab", async (t) => {
  await using lab = await startLab([...LIBRARY, TOUR]);
  await using browser = await openBrowser();
  const notebook = await NotebookPage.open(browser.page, lab);

  await t.step("opens first, and shows its figures while untrusted", async () => {
    assertEquals(await notebook.path(), TOUR);
    assertFalse(await notebook.isTrusted());
    await expectFigures((cell) => notebook.output(cell));
  });

  await t.step("runs from top to bottom, and draws its figures again", async () => {
    await notebook.runAll();
    const expected = readNotebook(join(ROOT, TOUR)).cells.flatMap((cell) => cell.outputs ?? [])
      .filter((output) => output.output_type === "error");
    const errors = await notebook.errors();
    assertEquals(errors.length, expected.length, errors.join("\n"));
    await expectFigures((cell) => notebook.output(cell));
  });

  await t.step("shows a Pareto point's capacities under the mouse", async () => {
    const front = h263Decoder.bufferFront().points;
    const [cell] = interactiveCells(readNotebook(join(ROOT, TOUR)), Object.keys(front[0].capacities));
    assert(cell !== undefined, "The tour should draw the H.263 decoder's front.");
    const points = await notebook.points(cell);
    assertEquals(points.length, front.length);
    const [leftmost] = points.sort((a, b) => a.x - b.x);
    const tooltip = (await notebook.hover(cell, leftmost)).replace(/(?<=\d),(?=\d{3})/g, "");
    assertStringIncludes(tooltip, String(front[0].size));
    for (const [channel, capacity] of Object.entries(front[0].capacities)) {
      assertMatch(tooltip, new RegExp(`${RegExp.escape(channel)}\\W+${capacity}\\b`));
    }
  });
});

testWith(["jupyter", "chromium"], "the tour shows its figures in nbconvert's HTML, offline", async () => {
  using scratch = new Scratch();
  const { python, env } = await prepareJupyter({ state: scratch.path("state") });
  const args = ["-m", "nbconvert", "--to=html", `--output-dir=${scratch.folder}`, "--output=tour", join(ROOT, TOUR)];
  const conversion = await capture(python, args, { env, clearEnv: true });
  assert(conversion.ok, conversion.stderr);

  await using browser = await openBrowser();
  await browser.page.goto(pathToFileURL(scratch.path("tour.html")).href);
  await expectFigures((cell) => browser.page.locator(".jp-Cell").nth(cell).locator(".jp-OutputArea"));
});
