/** The two applications that Fakih (2016, section 7.3) runs side by side on a shared bus. Times are worst-case cycles. */
import { type Graph, graph } from "../../mod.ts";

/** A JPEG encoder, with the thesis's times and rates and tokens of 32 bits. Each channel holds one iteration. */
export const jpegEncoder: Graph = graph("jpeg")
  .actor("getMB", { time: 13220 })
  .actor("CC", { time: 4446 })
  .actor("DCT", { time: 20950 })
  .actor("VLC", { time: 5420 })
  .channel("getMB", "CC", { produce: 768, consume: 128, tokenSize: 4, capacity: 768 })
  .channel("CC", "DCT", { produce: 64, consume: 64, tokenSize: 4, capacity: 384 })
  .channel("DCT", "VLC", { produce: 64, consume: 64, tokenSize: 4, capacity: 384 });

/** A Sobel filter, with the thesis's times. Its rates are deduced from the thesis's communication times. */
export const sobelFilter: Graph = graph("sobel")
  .actor("getPixel", { time: 320 })
  .actor("GX", { time: 77 })
  .actor("GY", { time: 77 })
  .actor("ABS", { time: 123 })
  .channel("getPixel", "GX", { produce: 6, consume: 6, tokenSize: 4, capacity: 6 })
  .channel("getPixel", "GY", { produce: 6, consume: 6, tokenSize: 4, capacity: 6 })
  .channel("GX", "ABS", { tokenSize: 4, capacity: 1 })
  .channel("GY", "ABS", { tokenSize: 4, capacity: 1 });
