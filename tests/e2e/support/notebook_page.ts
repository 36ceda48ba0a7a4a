/** A notebook open in JupyterLab, and the things a reader does to it. */

import type { Locator, Page } from "./browser.ts";
import type { Lab } from "./lab.ts";
import { until } from "./requirements.ts";

/** The notebook's panel, in the terms of the application object that `--expose-app-in-browser` publishes. */
const PANEL = "globalThis.jupyterapp?.shell.currentWidget";

/** Page script. JupyterLab paints Vega on a canvas, so only the scene graph knows where the points are. */
const POINTS_IN_CELL = `(cell) => {
  const view = cell.outputArea.widgets.map((output) => output.widgets?.at(-1)._result?.view).find(Boolean);
  if (!view) return [];
  const walk = (mark, x, y) => mark.items.flatMap((item) => {
    const at = { x: x + (item.x ?? 0), y: y + (item.y ?? 0) };
    if (mark.marktype === "group") return (item.items ?? []).flatMap((inner) => walk(inner, at.x, at.y));
    return mark.marktype === "symbol" && item.tooltip ? [at] : [];
  });
  const [[x, y], { left, top }] = [view.origin(), view.padding()];
  return walk(view.scenegraph().root, x + left, y + top);
}`;

/** A place in a figure, in pixels from its top left corner. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A notebook in the browser. Cells are counted from 0, markdown cells included. */
export class NotebookPage {
  private constructor(readonly page: Page) {}

  /** Opens a notebook, by default the one that JupyterLab starts with, and waits for its kernel. */
  static async open(page: Page, lab: Lab, path?: string): Promise<NotebookPage> {
    await page.goto(lab.url(path === undefined ? "" : `lab/tree/${path}`));
    await page.waitForFunction(
      `${PANEL}?.context?.isReady && ${PANEL}.sessionContext?.session?.kernel?.status === "idle"`,
      undefined,
      { polling: 200 },
    );
    return new NotebookPage(page);
  }

  /** The notebook's path in the served folder. */
  path(): Promise<string> {
    return this.page.evaluate(`${PANEL}.context.path`);
  }

  /** Whether JupyterLab trusts the outputs of every code cell. */
  isTrusted(): Promise<boolean> {
    return this.page.evaluate(`[...${PANEL}.model.cells].every((cell) => cell.type !== "code" || cell.trusted)`);
  }

  /** Clears every output, so that whatever shows afterwards comes from the kernel, then runs every cell. */
  async runAll(): Promise<void> {
    await this.page.evaluate(`void jupyterapp.commands.execute("notebook:clear-all-cell-outputs")`);
    await until("the outputs to clear", async () => await this.page.locator(".jp-OutputArea-output").count() === 0);
    await this.page.evaluate(`
      globalThis.ranAll = false;
      void jupyterapp.commands.execute("notebook:run-all-cells").finally(() => ranAll = true)`);
    await this.page.waitForFunction("ranAll", undefined, { polling: 200 });
  }

  /** The message of every error that a cell shows. */
  errors(): Promise<string[]> {
    return this.page.evaluate(`
      ${PANEL}.model.toJSON().cells.flatMap((cell) => cell.outputs ?? [])
        .filter((output) => output.output_type === "error").map((output) => output.evalue)`);
  }

  /** The area that holds a cell's outputs. */
  output(cell: number): Locator {
    return this.page.locator(".jp-Notebook .jp-Cell").nth(cell).locator(".jp-OutputArea");
  }

  /** The points that have a tooltip in the interactive figure of a cell, once it is drawn. */
  points(cell: number): Promise<Point[]> {
    return until("the figure's points", async () => {
      const points: Point[] = await this.page.evaluate(`(${POINTS_IN_CELL})(${PANEL}.content.widgets[${cell}])`);
      return points.length > 0 && points;
    });
  }

  /** Moves the mouse onto a point of the interactive figure in a cell, and returns the text of its tooltip. */
  async hover(cell: number, point: Point): Promise<string> {
    const drawing = this.output(cell).locator(".vega-embed .marks").first();
    const tooltip = this.page.locator("#vg-tooltip-element.visible");
    await this.page.mouse.move(0, 0);
    await tooltip.waitFor({ state: "detached" });
    // The page shifts while figures above are still being drawn, so aim again until the tooltip shows.
    return await until("a tooltip", async () => {
      await drawing.evaluate((element) => element.scrollIntoView({ block: "center" }));
      await drawing.hover({ position: point, force: true });
      return (await tooltip.allInnerTexts()).at(0);
    });
  }

  /** Drags a slider of the interactive figure in a cell to a value. Without a label, it is the figure's first. */
  async slide(cell: number, value: number, label?: string): Promise<void> {
    const control = this.output(cell).locator(".vega-bind", { hasText: label });
    await control.locator("input[type=range]").first().fill(String(value));
  }
}
