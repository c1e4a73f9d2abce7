import type { Host } from "../../../stream/step.js";
import { BinaryStep } from "../binary/binary-step.js";
import type { ReaderChoice } from "./reader-definition.js";
import { type InputSetup, ReaderStep } from "./reader-step.js";

export type InputStep = ReaderStep | BinaryStep;

/** The step that reads one input, as text or as a binary format. */
export function openReader(reader: ReaderChoice, host: Host, setup: InputSetup): InputStep {
  const { definition } = reader;
  if (definition.open) return new BinaryStep({ ...reader, definition }, host, setup);
  return new ReaderStep(reader, host, setup);
}
