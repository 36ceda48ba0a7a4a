import { join } from "node:path";
import { ROOT } from "../../tools/support.ts";
import { assert, assertEquals } from "../assert.ts";
import { openBrowser, showsFigure } from "./support/browser.ts";
import { interactiveCells, readNotebook } from "./support/figures.ts";
import { LIBRARY, startLab } from "./support/lab.ts";
import { NotebookPage } from "./support/notebook_page.ts";
import { testWith, until } from "./support/requirements.ts";

const LESSON = "notebooks/course/03-deadlock.ipynb";

testWith(["jupyter", "chromium"], "a lesson in JupyterLab", async (t) => {
  await using lab = await startLab([...LIBRARY, "notebooks/course"]);
  await using browser = await openBrowser();
  const { page } = browser;
  let notebook = await NotebookPage.open(page, lab, LESSON);
  const [cell] = interactiveCells(readNotebook(join(ROOT, LESSON)), ["nothing has fired yet"]);
  const picture = () => notebook.output(cell).locator("canvas").evaluate((canvas) => canvas.toDataURL());

  await t.step("shows the static token game and typeset derivations while untrusted", async () => {
    await until("the static figure", () => showsFigure(notebook.output(cell)));
    await until("a formula", async () => await page.locator(".jp-OutputArea mjx-container").count() > 0);
    assertEquals(await page.locator("mjx-merror").count(), 0);
  });

  await t.step("runs with its exercises unanswered", async () => {
    await notebook.runAll();
    assertEquals(await notebook.errors(), []);
  });

  await t.step("saved and reopened, its slider moves the figure without a kernel", async () => {
    await page.evaluate(`jupyterapp.shell.currentWidget.context.save()`);
    notebook = await NotebookPage.open(page, lab, LESSON);
    await page.evaluate(`jupyterapp.shell.currentWidget.sessionContext.shutdown()`);
    assert(await page.evaluate(`!jupyterapp.shell.currentWidget.sessionContext.session?.kernel`));
    await until("the slider", async () => await notebook.output(cell).locator("input[type=range]").count() > 0);
    const seen = [await picture()];
    for (const step of [3, 6]) {
      await notebook.slide(cell, step);
      seen.push(await until(`the picture of step ${step}`, async () => !seen.includes(await picture()) && picture()));
    }
    await notebook.slide(cell, 0);
    await until("the first picture again", async () => await picture() === seen[0]);
  });
});
