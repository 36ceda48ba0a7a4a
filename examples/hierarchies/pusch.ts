/** The bit processing of the LTE uplink (PUSCH), after Desnos (2014). Its actors are the thesis's; the rates are ours. */
import { type Hierarchy, hierarchy } from "../../mod.ts";

const upTo = (most: number) => Array.from({ length: most }, (_, i) => i + 1);

const channelDecoding = hierarchy("ChannelDecoding")
  .configInput("maxCBsPerUE")
  .parameter("nbCB", { setBy: "ConfigNbCB", domain: upTo(13) })
  .input("allocation")
  .input("symbols", { rate: "maxCBsPerUE" })
  .addActors(["ConfigNbCB", "KeepCurrentTones", "PerUEProcess", "BitProcess", "TurboDec", "CrcCheck"])
  .channel("allocation", "ConfigNbCB")
  .channel("symbols", "KeepCurrentTones", { consume: "maxCBsPerUE" })
  .channel("KeepCurrentTones", "PerUEProcess")
  .channel("PerUEProcess", "BitProcess", { produce: "nbCB" })
  .channel("BitProcess", "TurboDec")
  .channel("TurboDec", "CrcCheck", { consume: "nbCB" });

/** Each millisecond has its own number of users, `nbUE`, and each user its own number of code blocks, `nbCB`. */
export const pusch: Hierarchy = hierarchy("PUSCH")
  .parameter("maxCBsPerUE", 13)
  .parameter("nbUE", { setBy: "ConfigNbUE", domain: upTo(100) })
  .addActors(["ConfigNbUE", "Converge"])
  .subgraph("decode", channelDecoding)
  .channel("Converge", "decode", { produce: "nbUE", toPort: "allocation" })
  .channel("Converge", "decode", { produce: "nbUE * maxCBsPerUE", toPort: "symbols" });
