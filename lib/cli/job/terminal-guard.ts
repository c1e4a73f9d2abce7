// Keeps binary output off a terminal, where it would be noise and could change the terminal's state.
import { badOption } from "../../errors/millrace-error.js";
import { WriterStep } from "../../formats/core/writing/writer-step.js";
import type { Batch, Step } from "../../stream/step.js";

/** The steps of a job that writes to standard output. It fails only if a record gets to the writer. */
export function guardTerminal(steps: Step[]): Step[] {
  const last = steps.at(-1);
  const format = last instanceof WriterStep ? last.writer.definition.format : undefined;
  if (!format?.binary || !process.stdout.isTTY) return steps;
  const reason = `${format.binary.title} is binary, and is not written to a terminal`;
  const hint = `Send it to a file, as in > out${format.extensions[0]}, or choose a text format such as --opprint.`;
  const guard: Step = {
    *write({ items }: Batch) {
      for (const item of items) {
        if (typeof item !== "string") throw badOption(reason, hint);
        yield Buffer.from(item);
      }
    },
    end: () => [],
  };
  return [...steps.slice(0, -1), guard];
}
