/**
 * Memory scripts of our own for PREESM's applications, whose BeanShell scripts Sluice does not read. They say what such
 * actors can do in place; they are not checked against the applications' C code.
 */
import type { MemoryScript } from "../../mod.ts";

/** For an actor that cuts an image into `slices`, and pads each with equally many bytes of its neighbours. */
export function splitScript(slices: number): MemoryScript {
  return ({ inputs: [image], outputs: [padded], match }) => {
    const [step, size] = [image.size / slices, padded.size / slices];
    for (let slice = 0; slice < slices; slice++) {
      const start = slice * step - (size - step) / 2;
      match(image.range(start, start + size), padded.range(slice * size, (slice + 1) * size));
    }
  };
}

/** For the flat graphs of the sobel and stereo applications. Stabilization names no script. */
export const preesmScripts: Readonly<Record<string, Record<string, MemoryScript>>> = {
  sobel: { Split: splitScript(8) },
  stereo: {
    Split: splitScript(20),
    // Four bytes out for three in: a forward loop never catches up with an input at the end of its output.
    RGB2Gray_R: ({ inputs: [rgb], outputs: [gray], match }) => match(rgb, gray.range(gray.size - rgb.size, gray.size)),
    "Cost_Parallel_Work/disparitySelect": ({ input, output, match }) => {
      match(input("currentResult"), output("result"));
      match(input("bestCostFeed"), output("backBestCost"));
    },
  },
  stabilization: {},
};
