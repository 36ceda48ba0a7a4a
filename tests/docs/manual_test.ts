import { basename, dirname, join } from "node:path";
import { capture, exists, ROOT, tail } from "../../tools/support.ts";
import { assert, assertEquals } from "../assert.ts";
import { filesLike, PAGES, read } from "./sources.ts";

const withoutCode = (page) => read(page).replace(/^```.*?^```/gms, "");

/** The anchors that GitHub gives to the headings of a page. */
const anchorsOf = (page) =>
  [...withoutCode(page).matchAll(/^#+ (?:\[(.*)\]\(.*\)|(.*))$/gm)].map(([, linked, plain]) =>
    (linked ?? plain).toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-")
  );

Deno.test("every public symbol has a doc comment", async () => {
  const entries = Object.values<string>(JSON.parse(read("deno.json")).exports);
  const { ok, stderr } = await capture(Deno.execPath(), ["doc", "--lint", ...entries], {
    cwd: ROOT,
    env: { NO_COLOR: "1" },
  });
  // The other finding, private-type-ref, is by design: base classes and helper types are documented but not exported.
  assert(ok || /Found \d+ documentation lint error/.test(stderr), `deno doc failed:\n${tail(stderr)}`);
  assertEquals([...stderr.matchAll(/error\[missing-jsdoc\].*\n\s*--> (.*)/g)].map(([, place]) => place), []);
});

Deno.test("every link in the manual leads to a file and a heading that exist", () => {
  const broken = PAGES.flatMap((page) =>
    [...withoutCode(page).replace(/`[^`\n]*`/g, "").matchAll(/\]\((?!\w+:)([^)#\s]*)(?:#([^)\s]*))?\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !exists(join(ROOT, target)) || (anchor && target.endsWith(".md") && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link.slice(1)}`)
  );
  assertEquals(broken, []);
});

Deno.test("the page of papers lists every paper's notebook", () => {
  const notebooks = filesLike("notebooks/papers/*.ipynb").map((path) => basename(path));
  assert(notebooks.length > 0);
  assertEquals(notebooks.filter((name) => !read("docs/papers.md").includes(`/${name})`)), []);
});
