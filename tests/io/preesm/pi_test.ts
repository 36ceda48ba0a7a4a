import { FileError, load, parse } from "../../../mod.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";
import { assertFails, assertWarns, example, FILES, inCopy, loadChanged, textOf } from "./support.ts";

const pi = (body) => parse(`<graphml><graph>${body}</graph></graphml>`);
const port = (kind, name, expr = "1") => `<port kind="${kind}" name="${name}" expr="${expr}"/>`;
const node = (id, kind, inner = "", more = "") => `<node id="${id}" kind="${kind}" ${more}>${inner}</node>`;
const fifo = (from, out, to, into, inner = "", more = "") =>
  `<edge kind="fifo" source="${from}" sourceport="${out}" target="${to}" targetport="${into}" ${more}>${inner}</edge>`;

Deno.test("a .pi file gives a hierarchy with its parameters, ports, kinds and delays", () => {
  const h = example("top");
  assertEquals({ ...h.consistency().repetitions }, {
    grab: 1,
    copy: 1,
    denoise: 2,
    show: 1,
    "denoise/blur": 3,
    "denoise/sharpen": 3,
  });
  assertEquals(String(h.workload().total), "1400");
  assertEquals(h.model.parameters[0], { name: "width", value: 8, domain: [8, 16] });
  const { actors, channels } = h.flatten({ interfaces: "minimal" }).model;
  assertEquals(actors.find(({ name }) => name === "copy").kind, "broadcast");
  const raw = channels.find(({ name }) => name === "copy.raw->show.previous");
  assertEquals([raw.tokens, raw.fromPort, raw.toPort.access], [48, { name: "raw", rank: 1 }, "read-only"]);
  assertEquals(channels.find(({ toPort }) => toPort.name === "clean").tokenSize, 4);
  assertEquals(parse(JSON.stringify(h)).model, h.model);
  assertWarns(h, "holds no times");
});

Deno.test("a subgraph on its own uses its defaults, then its parent's values, or waits for values", () => {
  assertEquals(example("sub").consistency().repetitions.blur, 2);
  const withoutDefault = ["sub", ' defaultValue="4"', ""];
  const borrowed = loadChanged("sub", [withoutDefault]);
  assertWarns(borrowed, '"denoise" has in camera.pi: columns = ');
  assertEquals([borrowed.liveness().live, borrowed.withParameters({ columns: 3 }).liveness().live], [true, true]);
  const open = loadChanged("sub", [withoutDefault, ["top", "</graphml>", ""]]);
  assertWarns(open, "no value to columns");
  assertEquals(open.withParameters({ columns: 3 }).consistency().repetitions.blur, 2);
});

Deno.test("faults name the actor, its path, the file and the line", () => {
  const cases = [
    [
      "top",
      "Algo/denoise.pi",
      "Algo/gone.pi",
      "Algo/denoise.pi",
      'actor "denoise" is in "Algo/gone.pi", but there is no',
    ],
    [
      "sub",
      '<port kind="cfg_input" name="n"/>',
      '<data key="graph_desc">Algo/camera.pi</data>$&',
      'name="n"/>',
      'actor "denoise/blur" contains itself, so the hierarchy is recursive: camera.pi > denoise.pi > camera.pi',
    ],
    ["sub", "columns*height/bands", "size+1", 'id="size"', 'Parameter "denoise/size" depends on itself'],
    ["sub", 'name="in" expr="n"', 'name="in" expr="n/3"', 'name="in"', 'Actor "denoise/blur": on channel'],
    ["sub", 'name="out" expr="n"', 'name="out" expr="n-8"', 'source="blur"', 'Actor "denoise/blur" has a rate of 0'],
    ["top", 'name="noisy" expr="', 'name="noisy" expr="2*', 'targetport="noisy"', 'Subgraph "denoise" moves 24 tokens'],
    ["top", 'expr="w*h"', 'expr="w*hh"', "w*h", 'Actor "grab" uses the unknown parameter "hh"'],
    ["top", 'expr="w*h"', 'expr="w**"', "w*h", 'Actor "grab": the rate of port "frame"'],
    ["top", 'sourceport="raw"', 'sourceport="rav"', 'sourceport="raw"', 'Did you mean "raw"'],
    ["top", '<data key="delay">lastFrame</data>', "", 'id="lastFrame"', "is on no FIFO"],
    ["top", 'kind="broadcast"', 'kind="cast"', 'id="copy"', '"cast" is unknown'],
  ];
  for (const [file, old, changed, marker, words] of cases) {
    assertFails("top", [[file, old, changed]], [file, marker], words);
  }
  assertThrows(() => parse(textOf("top")), FileError, "parse() reads no files");
});

Deno.test("roundRates rounds as PREESM does, and zero at both ends switches a FIFO off", () => {
  const rounded = loadChanged("top", [["top", 'expr="w*h"', 'expr="w*h-0.4"']], { roundRates: true });
  assertThrows(() => loadChanged("top", [["top", 'expr="w*h"', 'expr="w*h-0.4"']]), FileError, "{ roundRates: true }");
  assertEquals(rounded.consistency().repetitions.grab, 1);
  const off = pi(
    node("a", "actor", port("output", "o", "0")) + node("b", "actor", port("input", "i", "0")) +
      fifo("a", "o", "b", "i"),
  );
  assertEquals(off.flatten().channels.length, 0);
});

Deno.test("what is not read is a warning", () => {
  const h = loadChanged("top", [
    ["top", 'edgedefault="directed"', 'period="40"'],
    ["top", 'level="permanent"', 'levle="none"'],
    ["top", '<port kind="cfg_input" name="w"/>', `$&${port("output", "spare")}`],
    ["sub", 'type="float"', 'type="pixel"'],
  ]);
  for (const words of ['period "40"', 'Did you mean "level"', 'port "spare" of "grab"', 'type "pixel"']) {
    assertWarns(h, words);
  }
});

Deno.test("delays: the old syntax, levels, setters and getters", () => {
  const a = node("a", "actor", port("input", "i") + port("output", "o"));
  const delay = (more) =>
    node("d", "delay", port("input", "set", "2") + port("output", "get", "2"), `expr="2" ${more}`);
  const loop = fifo("a", "o", "a", "i", '<data key="delay">d</data>');
  assertEquals(pi(a + fifo("a", "o", "a", "i", '<data key="delay"/>', 'expr="3"')).model.channels[0].tokens, 3);
  assertEquals(pi(a + delay('level="LOCAL"') + loop).model.channels[0].persistence, "parent");
  const ends = node("s", "init", port("output", "o")) + node("g", "end", port("input", "i", "2")) +
    fifo("s", "o", "d", "set") + fifo("d", "get", "g", "i");
  assertEquals({ ...pi(a + delay('level="none"') + loop + ends).consistency().repetitions }, { a: 1, s: 2, g: 1 });
  assertThrows(() => pi(a + delay('level="permanent"') + loop + ends), FileError, "cannot persist");
});

Deno.test("a configuration actor sets a parameter, or feeds a port directly", () => {
  const graph = node("c", "actor", port("cfg_output", "n")) + node("b", "actor", port("input", "i")) +
    node("a", "actor", port("cfg_input", "k") + port("output", "o", "k")) + fifo("a", "o", "b", "i");
  const dependency = (from, to) => `<edge kind="dependency" source=${from} target=${to}/>`;
  const viaParameter = pi(
    graph + node("N", "param", "", 'expr="3"') + dependency('"c" sourceport="n"', '"N"') +
      dependency('"N"', '"a" targetport="k"'),
  );
  assertEquals([viaParameter.model.parameters[0].setBy, viaParameter.consistency().repetitions.b], ["c", 3]);
  const direct = pi(graph + dependency('"c" sourceport="n"', '"a" targetport="k"'));
  assertEquals(direct.withParameters({ c_n: 5 }).consistency().repetitions.b, 5);
});

Deno.test("a file that is used 2^40 times is read once, and too large a flattening names the actor", () => {
  inCopy((folder) => {
    for (let level = 0; level <= 40; level++) {
      const inner = level < 40 ? `<data key="graph_desc">Algo/l${level + 1}.pi</data>` : "";
      const text = `<graphml><graph>${node("x", "actor", inner)}${node("y", "actor", inner)}</graph></graphml>`;
      Deno.writeTextFileSync(`${folder}/camera/Algo/l${level}.pi`, text);
    }
    const h = load(`${folder}/camera/Algo/l0.pi`);
    assertEquals(h.depth, 41);
    assertThrows(() => h.flatten(), Error, '"x/x/x/');
  });
});

Deno.test("files as people save them give the same scenario", () => {
  const utf16 = (text) => new Uint8Array(Uint16Array.from(`\ufeff${text}`, (letter) => letter.charCodeAt(0)).buffer);
  const latin1 = (text) => Uint8Array.from(text.replace("UTF-8", "ISO-8859-1"), (letter) => letter.charCodeAt(0));
  const utf8 = (text) => new TextEncoder().encode(text);
  const untidy = (text) =>
    utf8(
      `\ufeff${
        text.replace(/kind="(\w+)"/g, (_, kind) => `Kind=" ${kind.toUpperCase()} "`).replaceAll("Algo/", "Algo\\")
          .replaceAll("\n", " \r\n\r\n")
      }`,
    );
  const [clean, ...others] = [utf8, utf16, latin1, untidy].map((encode) =>
    inCopy((folder) => {
      for (const key of ["top", "sub", "slam", "scenario"]) {
        Deno.writeFileSync(`${folder}/${FILES[key]}`, encode(textOf(key).replaceAll("blur", "flouté")));
      }
      const scenario = load(`${folder}/${FILES.scenario}`);
      return JSON.stringify([scenario, scenario.warnings]);
    })
  );
  assert(clean.includes("denoise/flouté"));
  for (const other of others) assertEquals(other, clean);
});

Deno.test("a legacy .graphml file gives a hierarchy, with variables, arguments and a port of two edges", () => {
  const h = example("legacy");
  assertEquals({ ...h.consistency().repetitions }, { listen: 1, mix: 2, play: 1, "mix/add": 4 });
  assertEquals([String(h.throughput().period), h.flatten().channels[0].tokenSize], ["200", 2]);
  const old = loadChanged("legacy", [["legacy", '<variable name="block" value="4"/>', "half=3, block=max(2*half,1)"]]);
  assertEquals(old.consistency().repetitions["mix/add"], 6);
  assertFails("legacy", [["legacySub", '"edge_cons">1<', '"edge_cons">n/3<']], ["legacySub", "edge_cons"], '"mix/add"');
  assertFails("legacy", [["legacy", "mix.graphml", "echo.graphml"]], ["legacy", "mix.graphml"], "recursive");
});
