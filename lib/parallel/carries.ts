// The carries of some steps as one text, which is easy to send and to compare.
import type { SplitStep } from "../stream/splitting.js";

export function carriesOf(steps: readonly SplitStep[]): string {
  return JSON.stringify(steps.map((step) => step.carry?.() ?? null));
}

export function resumeAll(steps: readonly SplitStep[], carries: string): void {
  const each = JSON.parse(carries) as unknown[];
  for (const [at, step] of steps.entries()) step.resume?.(each[at]);
}
