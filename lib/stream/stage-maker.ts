import type { Duplex } from "node:stream";
import { badOption } from "../errors/millrace-error.js";

/** Makes a new stage, or several in a row, each time it is called. */
export type StageMaker = () => NodeJS.ReadWriteStream | NodeJS.ReadWriteStream[];

/** Calls a user's function, and makes sure that it gave streams that have not been used. */
export function freshStages(owner: string, makeStages: StageMaker): Duplex[] {
  const stages: unknown[] = [makeStages()].flat();
  if (stages.length === 0 || !stages.every(isDuplex)) {
    throw badOption(
      `${owner}: the function must return a stage or an array of stages`,
      "Call each stage's function, as in cat(), and return no promise.",
    );
  }
  if (stages.some((stage) => stage.writableEnded || stage.destroyed)) {
    throw badOption(`${owner}: the function must make a new stage each time it is called`);
  }
  return stages;
}

export function isDuplex(stage: unknown): stage is Duplex {
  const { pipe, write } = Object(stage) as Partial<Duplex>;
  return typeof pipe === "function" && typeof write === "function";
}
