// `millrace mcp`. The server and its packages are a bundle of their own, which is loaded only here.
import { MillraceError } from "../../../errors/millrace-error.js";
import * as type from "../../../options/option-types.js";
import type { OptionTable, OptionType } from "../../../options/options.js";
import { require, scriptPath } from "../../../packages.js";
import { KINDS } from "../../help/catalog.js";
import { onFirstSignal } from "../../job/signals.js";
import { readToolFlags, type Tool } from "../../tool.js";
import { version } from "../../version.js";
import { catalogOf, findEntries } from "../catalog.js";
import { rank } from "../search.js";
import type * as Server from "./server.js";
import { runSubprocess } from "./subprocess.js";

/** A day. A timer for more than about 24 days would fire at once. */
const LONGEST_TIMEOUT = 86_400;

const seconds = type.numberThat(
  `a number of seconds above 0 and up to ${LONGEST_TIMEOUT}`,
  (value) => value > 0 && value <= LONGEST_TIMEOUT,
);

/** A bare number is in seconds here, as in Miller, while other flags take it for milliseconds. */
const timeLimit: OptionType<number> = {
  ...seconds,
  placeholder: "seconds",
  parse: (word) => (/[a-z]$/.test(word) ? type.duration.check(word) / 1000 : seconds.parse(word)),
};

const options = {
  timeout: {
    type: timeLimit,
    flag: "--timeout",
    default: 60,
    help: "The seconds, or a time such as `5m`, after which a command is stopped. A call may ask for fewer.",
  },
  maxOutputBytes: {
    type: type.byteSize,
    flag: "--max-output-bytes",
    default: "1M",
    help: "How much of a command's standard output is returned, and of its standard error.",
  },
} satisfies OptionTable;

const mcpTool: Tool<typeof options> = {
  name: "mcp",
  operands: "",
  summary:
    "Serves the Model Context Protocol on standard input and output, with the tools list_capabilities, which, validate_dsl, describe_data and run. Their commands start no process, use no network, and open files only under the current folder.",
  options,
};

export async function runMcp(words: readonly string[]): Promise<void> {
  if (words.includes("--allow-shell")) {
    throw new MillraceError("UNSUPPORTED", "mcp: there is no --allow-shell", {
      hint: "A shell could open any file. For an assistant that may have one, see `millrace skill`.",
    });
  }
  const limits = readToolFlags(mcpTool, words);
  const runner = { ...limits, script: installed("cli.js"), root: process.cwd() };
  const { serve } = require(installed("mcp-server.cjs")) as typeof Server;
  const server = serve({
    version: version(),
    kinds: KINDS,
    catalog: ({ kind, names, index }) => catalogOf(findEntries(kind, names), index),
    rank,
    run: (request) => runSubprocess(request, runner),
  });
  await clientGone();
  // Closing cancels the calls in progress, which stops their commands.
  await server.close();
}

function installed(name: string): string {
  const path = scriptPath(name);
  if (path !== undefined) return path;
  throw new MillraceError("IO_FAILED", `mcp: dist/${name} is missing from the installed package`);
}

async function clientGone(): Promise<void> {
  await new Promise((resolve) => {
    process.stdin.once("end", resolve).once("close", resolve);
    onFirstSignal(resolve);
  });
}
