/**
 * The image operators of Alizadeh Ara et al. (2018), pixel by pixel. The expressions and the matrix of `cm` are as
 * printed; the times of `ri` and `ro` are deduced from the printed results.
 */
import { graph, type Scenarios, scenarios } from "../../mod.ts";

const STAGES = ["rd", "ii", "l", "wr"];

/** The pipeline with these times. A stage without one is skipped. */
function mode(name: string, times: readonly (number | null)[]) {
  let g = graph(name);
  STAGES.forEach((stage, i) => g = g.actor(stage, { time: times[i] ?? 0 }));
  for (let i = 1; i < STAGES.length; i++) {
    const rate = times[i - 1] === null || times[i] === null ? 0 : 1;
    g = g.channel(STAGES[i - 1], STAGES[i], { produce: rate, consume: rate });
  }
  g = g.channel("rd", "rd", { name: "x", tokens: 1 })
    .channel("ii", "ii", { name: "y", tokens: 1 })
    .channel("wr", "wr", { name: "z", tokens: 1 });
  const repetitions = Object.fromEntries(STAGES.map((stage, i) => [stage, times[i] === null ? 0 : 1]));
  return [name, g, { repetitions, output: "wr" }] as const;
}

/** Rush-in reads a pixel, compute reads one and writes one, and rush-out writes one. */
function pixelModes(name: string): Scenarios {
  return scenarios(name)
    .scenario(...mode("ri", [2, 2, null, null]))
    .scenario(...mode("cm", [2, 4, 5, 2]))
    .scenario(...mode("ro", [null, 3, 4, 2]));
}

/** A 3 × 3 convolution of an endless stream of frames. */
export function convolution(W: number, H: number = W): Scenarios {
  return pixelModes("convolution").expression("(ri^(2W) (ri^2 cm^(W-2) ro^2)^(H-2) ro^(2W))^omega", { W, H });
}

/** Makes four pixels of each one. */
export function upSampler(W: number, H: number = W): Scenarios {
  return pixelModes("up-sampler").expression("(ri^W (ri (cm ro)^(W-1) ro^(2W+2))^(H-1) ro^(4W))^omega", { W, H });
}

/** Makes one pixel of every four. Width and height are even. */
export function downSampler(W: number, H: number = W): Scenarios {
  return pixelModes("down-sampler").expression("(ri^W (ri^W (ri cm)^(W/2))^(H/2-1) ri^W ro^(W/2))^omega", { W, H });
}
