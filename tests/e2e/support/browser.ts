/** Headless Chromium, driven by Playwright and kept off the network. */

import type { Locator, Page } from "npm:playwright-core@1.64.1";
import { CHROMIUM, PATIENCE } from "./requirements.ts";

export type { Locator, Page };

/** A browser with one page. Declare it with `await using`, which closes it. */
export interface Browser extends AsyncDisposable {
  readonly page: Page;
}

/** Starts the browser. It resolves no name but loopback, so a figure that needs a CDN fails here as it would offline. */
export async function openBrowser(): Promise<Browser> {
  const { chromium } = await import("npm:playwright-core@1.64.1");
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    timeout: PATIENCE,
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  try {
    const page = await browser.newPage({ viewport: { width: 1400, height: 1000 } });
    page.setDefaultTimeout(PATIENCE);
    return { page, [Symbol.asyncDispose]: () => browser.close() };
  } catch (error) {
    await browser.close();
    throw error;
  }
}

/** Whether an output shows a picture: an image that decoded, or a drawing, larger than an icon. */
export function showsFigure(output: Locator): Promise<boolean> {
  return output.locator("img, svg, canvas").evaluateAll((elements) =>
    elements.some((element) => {
      const { width, height } = element.getBoundingClientRect();
      return width > 40 && height > 20 && !("naturalWidth" in element && element.naturalWidth === 0);
    })
  );
}
