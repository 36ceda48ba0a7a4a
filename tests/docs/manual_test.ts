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

/** The declarations without a doc comment that `deno doc` reaches from these files. */
async function undocumented(files) {
  const { ok, stderr } = await capture(Deno.execPath(), ["doc", "--lint", ...files], {
    cwd: ROOT,
    env: { NO_COLOR: "1" },
  });
  // The other finding, private-type-ref, is by design: base classes and helper types are not exported.
  assert(ok || /Found \d+ documentation lint error/.test(stderr), `deno doc failed:\n${tail(stderr)}`);
  const findings = stderr.matchAll(/error\[missing-jsdoc\].*\n\s*--> (.*)\n.*\n[^|]*\| +(.*)/g);
  return Array.from(findings, ([, place, code]) => ({ place, code }));
}

Deno.test("every public symbol has a doc comment", async () => {
  assertEquals(await undocumented(Object.values(JSON.parse(read("deno.json")).exports)), []);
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
