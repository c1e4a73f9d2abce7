// Confines the whole command to one folder. The MCP server runs an assistant's commands this way.
import type { CommandLine } from "../command/command-line.js";
import { isUrl } from "../io/http/url.js";
import { localPath } from "../io/input.js";
import { sandbox as sandboxOption } from "../options/sandbox-option.js";
import { checkFile, notAllowed, type Sandbox } from "../sandbox/gate.js";

/** The environment variable that names the folder. No flag can undo it. */
export const ROOT_VARIABLE = "MILLRACE_SANDBOX_ROOT";

/** They are wider than the defaults, since the job has its process to itself. */
const LIMITS = { steps: 100_000_000, memory: "512M", fanOut: 10_000_000 };

/** The sandbox that the environment puts the command in, if any. */
export function confinement(): Sandbox | undefined {
  const root = process.env[ROOT_VARIABLE];
  return root ? sandboxOption.check({ ...LIMITS, root }) : undefined;
}

/** Guards a tool, such as `hex` or `worker`, that opens files or connections without any check. */
export function refuseIfConfined(tool: string): void {
  if (confinement()) throw notAllowed(`the command ${tool}`);
}

/** Checks the flags whose files and connections the command opens itself, outside any stage. */
export function checkOwnFlags({ job, process, following }: CommandLine, sandbox: Sandbox): void {
  const hasRoot = sandbox.root !== undefined;
  const refused = Object.entries({
    "-I": job.inPlace && !hasRoot,
    "--load": job.load.length > 0 && !hasRoot,
    "--follow": job.follow && hasRoot,
    "--cluster": job.cluster !== undefined && hasRoot,
    "--output-dir": job.outputDir !== undefined,
    "--checkpoint": following.checkpoint !== undefined,
    "--cpuprofile": process.cpuProfile !== undefined,
    "--traceprofile": process.trace,
  }).find(([, isGiven]) => isGiven);
  if (refused) throw notAllowed(refused[0]);
  if (!hasRoot) return;
  // -I and --show-plan look at the input files before a stage has checked them.
  for (const file of job.files) {
    if (isUrl(file)) throw notAllowed("reading a URL");
    checkFile(localPath(file), sandbox);
  }
}
