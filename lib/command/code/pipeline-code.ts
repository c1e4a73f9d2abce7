// A command line as a TypeScript program that does the same job with the library.
import type { CommandLine } from "../command-line.js";
import { inputOptions } from "../format-flags.js";
import { call, Expression, literal, properties } from "./expression.js";
import { noCodeFor, SETTINGS, StageCalls } from "./stage-calls.js";

export function pipelineCode(line: CommandLine): string {
  refuseWhatHasNoCode(line);
  const calls = new StageCalls(line);
  const stages = calls.all();
  const names = ["flow", ...calls.imports].sort().map((name) => new Expression(name));
  const imports = new Expression("import {", names, '} from "millrace";');
  const settings = literal(line.settings).after(`const ${SETTINGS} = `);
  return [
    'import { pipeline } from "node:stream/promises";',
    imports.layOut(),
    "",
    ...(properties(line.settings).length > 0 ? [`${settings.layOut()};`] : []),
    `${call("const output = flow", stages).onManyLines()};`,
    "await pipeline(output, process.stdout);",
    "",
  ].join("\n");
}

function refuseWhatHasNoCode({ job, formats }: CommandLine): void {
  const refused = Object.entries({
    "-I": job.inPlace,
    "--follow": job.follow,
    "--cluster": job.cluster !== undefined,
    "--output-dir": job.outputDir !== undefined,
  }).find(([, isGiven]) => isGiven);
  if (refused) throw noCodeFor(refused[0], `Leave out ${refused[0]} to see the rest of the job.`);

  const namesFormats = formats.input.format !== undefined && formats.output.format !== undefined;
  if (inputOptions(formats).auto === true && !job.noInput && !formats.guessed && !namesFormats) {
    throw noCodeFor("--auto without a file to look at", "Name a local file, or both formats.");
  }
}
