import type { Host } from "../../../stream/step.js";
import { BinaryStep, type InputSetup } from "../binary/binary-step.js";
import type { BinaryReaderDefinition } from "../binary/definition.js";
import type { ReaderChoice } from "./reader-definition.js";
import { ReaderStep } from "./reader-step.js";

export type InputStep = ReaderStep | BinaryStep;

/** The step that reads one input, as text or as a binary format. */
export function openReader(reader: ReaderChoice, host: Host, setup: InputSetup): InputStep {
  const { definition } = reader;
  if (definition.open)
    return new BinaryStep(
      { ...reader, definition: definition as BinaryReaderDefinition },
      host,
      setup,
    );
  return new ReaderStep(reader, host, setup);
}
