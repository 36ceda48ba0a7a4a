/** Tells XML formats apart by their outline, so that only the reader of the one found is loaded. */
import type { XmlElement } from "./xml/element.ts";

/** Whether `root` is a PREESM graph of either dialect. */
export function holdsPreesmGraph(root: XmlElement): boolean {
  return root.is("graphml");
}

/** Whether `root` is an S-LAM architecture. */
export function holdsSlam(root: XmlElement): boolean {
  return root.is("design");
}

/** Whether `root` is a PREESM scenario. */
export function holdsPreesmScenario(root: XmlElement): boolean {
  return root.is("scenario");
}

/** Whether `root` is an SDF3 document with a mapping. */
export function holdsSdf3Mapping(root: XmlElement): boolean {
  return root.is("sdf3") && root.all("mapping").length > 0;
}

/** Whether `root` is an SDF3 document with scenarios and a state machine. */
export function holdsFsmSadf(root: XmlElement): boolean {
  return root.is("sdf3") && root.child("applicationGraph")?.child("fsmsadf") !== undefined;
}

/** Whether `root` is an SDF3 document whose scenarios follow Markov chains. */
export function holdsMarkovSadf(root: XmlElement): boolean {
  return root.is("sdf3") && root.child("sadf") !== undefined;
}

/** Whether `root` is an SDF3 document with an architecture and no application. */
export function holdsSdf3Architecture(root: XmlElement): boolean {
  return root.is("sdf3") && root.all("architectureGraph").length > 0 && root.all("applicationGraph").length === 0;
}

/** Whether `root` is an SDF3 document with an SDF or CSDF graph. */
export function holdsSdf3Graph(root: XmlElement): boolean {
  return root.is("sdf3") && root.child("applicationGraph")?.child("sdf", "csdf") !== undefined;
}
