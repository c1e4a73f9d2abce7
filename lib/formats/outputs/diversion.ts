import type { Sink } from "./output.js";

/** Takes files that verbs would otherwise write to disk, as the gulp plugin does. */
export interface Diversion {
  /** Whether it takes the file of this name, or the files in the folder of this name. */
  takes(name: string): boolean;
  open(name: string): Sink;
  /** Is told of a file that it did not take, and that is about to be replaced on disk. */
  noteReplaced(name: string): void;
}

let current: Diversion | undefined;

/** The stages that `make` makes, which it must do synchronously, give their files to the diversion. */
export function divertingFiles<Stages>(diversion: Diversion, make: () => Stages): Stages {
  const outer = current;
  current = diversion;
  try {
    return make();
  } finally {
    current = outer;
  }
}

/** The diversion for the stage that is being made. */
export function currentDiversion(): Diversion | undefined {
  return current;
}
