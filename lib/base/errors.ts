/** The few error classes of the library. Deadlock and infeasibility are findings, and never thrown. */

/** The base of every error that Sluice throws on purpose. */
export class SluiceError extends Error {
  /** The name of the class. */
  override name = "SluiceError";
}

/** A model is ill-formed, or cannot answer the question that it was asked. */
export class ModelError extends SluiceError {
  /** The name of the class. */
  override name = "ModelError";
}

/** A call got an argument or an option that it does not accept. */
export class UsageError extends SluiceError {
  /** The name of the class. */
  override name = "UsageError";
}

/** The input is legal, but passes a stated limit of size. */
export class LimitError extends SluiceError {
  /** The name of the class. */
  override name = "LimitError";
}

/** `verify()` found that a result's evidence does not support it. */
export class VerificationError extends SluiceError {
  /** The name of the class. */
  override name = "VerificationError";
}

/** A position in a file. Lines and columns count from 1. */
export interface Place {
  /** The path, or a label for text that came from no file. */
  readonly file: string;
  /** The line, where it is known. */
  readonly line?: number;
  /** The column, where it is known. */
  readonly column?: number;
}

/** A file cannot be read or written. The message starts with its place. */
export class FileError extends SluiceError {
  /** The name of the class. */
  override name = "FileError";
  /** Where the problem is. */
  readonly place: Place;

  /** Prefixes `message` with `file:line:column`. */
  constructor(message: string, place: Place, options?: ErrorOptions) {
    const position = [place.file, place.line, place.column].filter((part) => part !== undefined).join(":");
    super(`${position}: ${message}`, options);
    this.place = place;
  }
}

/** Throws a {@link VerificationError} unless `holds`. Pass a function where the reason is costly to build. */
export function confirm(holds: boolean, reason: string | (() => string)): asserts holds {
  if (!holds) throw new VerificationError(`Verification failed: ${typeof reason === "string" ? reason : reason()}`);
}
