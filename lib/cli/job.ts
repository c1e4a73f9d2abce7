import { readerOf, stepsAfterReader } from "../command/job-steps.js";
import { FilesStep } from "../formats/read-files.js";
import { Stage } from "../stream/stage.js";
import type { Host, Step } from "../stream/step.js";
import type { Invocation } from "./invocation.js";
import { writeOut } from "./standard-output.js";

export async function runJob({ line, settings }: Invocation): Promise<void> {
  const { noInput, files } = line.job;
  const reader = readerOf(line);
  const sources = noInput ? [] : files.length > 0 ? files : [process.stdin];
  const steps = (host: Host): Step[] => [
    new FilesStep(
      sources.map((source) => ({ source, reader })),
      host,
    ),
    ...stepsAfterReader(line, {}, host),
  ];
  await writeOut(new Stage({ from: "nothing", to: "bytes", settings, printsInline: true, steps }));
}
