/**
 * The Sobel pipeline of Desnos, Pelcat, Nezan and Aridhi (2016), with its memory scripts. Tokens are bytes. The rates
 * after the Sobel actor are deduced from the paper's footprints; the names at both ends and the unit times are ours.
 */
import { type Graph, graph, type MemoryScript } from "../../mod.ts";

/** The image that the Sobel application filters. */
export interface SobelShape {
  /** In pixels. Default 9. */
  readonly height?: number;
  /** In pixels. Default 8. */
  readonly width?: number;
  /** How many slices are filtered side by side; it must divide the height. Default 3. */
  readonly slices?: number;
}

/** The graph. Split adds a line above and below each slice, and Sobel only reads its slice. */
export function sobel({ height = 9, width = 8, slices = 3 }: SobelShape = {}): Graph {
  const [image, slice] = [height * width, (height / slices + 2) * width];
  return graph("sobel")
    .actor("Source").actor("RGB2Gray").actor("Split").actor("Sobel").actor("Median").actor("Sink")
    .channel("Source", "RGB2Gray", { produce: 3 * image, consume: 3 * image })
    .channel("RGB2Gray", "Split", { produce: image, consume: image })
    .channel("Split", "Sobel", { produce: slices * slice, consume: slice, toPort: { access: "read-only" } })
    .channel("Sobel", "Median", { produce: image / slices, consume: image })
    .channel("Median", "Sink", { produce: image, consume: image });
}

/** RGB2Gray writes two bytes into its input, Split's slices overlap in the image, and Median works in place. */
export function sobelScripts({ height = 9, width = 8, slices = 3 }: SobelShape = {}): Record<string, MemoryScript> {
  return {
    RGB2Gray: ({ inputs: [rgb], outputs: [gray], match }) => match(rgb.range(2, 2 + gray.size), gray),
    Split: ({ inputs: [image], outputs: [padded], match }) => {
      const size = padded.size / slices;
      for (let slice = 0; slice < slices; slice++) {
        const start = (slice * height / slices - 1) * width;
        match(image.range(start, start + size), padded.range(slice * size, (slice + 1) * size));
      }
    },
    Median: ({ inputs: [noisy], outputs: [smooth], match }) => match(noisy, smooth),
  };
}
