/// <reference types="node" preserve="true" />
import { PassThrough, type Readable, type Transform } from "node:stream";
import { pipeline } from "node:stream/promises";
import type Build from "pino-abstract-transport";
import { chain } from "../command/chain.js";
import { type ChainOptions, chainOptions } from "../command/extensions.js";
import { messageOf, type MillraceError } from "../errors/millrace-error.js";
import { chooseWriterOr } from "../formats/choice.js";
import { readJsonl } from "../formats/json/json.js";
import * as type from "../options/option-types.js";
import { checkOptions, type Given, type OptionTable, pickOptions } from "../options/options.js";
import { require } from "../packages.js";
import { settingOptions, splitSettings, type StageOptions } from "../stream/settings.js";
import { Stage } from "../stream/stage.js";
import { outputFormat } from "../verbs/shared/format-options.js";
import { destinationSteps, writeAll } from "./pino-destination.js";

const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;
const UNPARSED = {};

const transportOptions = {
  chain: {
    type: type.programValue<string | readonly string[]>(
      "a string or an array of words",
      (value) => typeof value === "string" || Array.isArray(value),
    ),
    default: "cat",
    help: "Verbs in Miller's syntax, such as `filter '$level >= 40' then cut -f time,msg`.",
  },
  format: {
    type: outputFormat,
    help: "The format to write: its name, or `{ format }` with a writer's options. The default comes from the destination's extension, and is otherwise JSON Lines.",
  },
  destination: {
    type: type.programValue<string | number>(
      "a path or a file descriptor",
      (value) => typeof value === "string" || Number.isInteger(value),
    ),
    default: 1,
    help: "A path, or a file descriptor such as 1 for standard output.",
  },
  append: {
    type: type.toggle,
    default: true,
    help: "Whether to add to a file that exists, instead of replacing it.",
  },
  mkdir: { type: type.toggle, help: "Makes the destination's folder if it is missing." },
  skipBadRecords: {
    type: type.toggle,
    default: true,
    help: "Whether a line that is not JSON is reported and skipped, instead of failing the transport.",
  },
} satisfies OptionTable;

/**
 * The options of the pino transport. `pino.transport` cannot pass functions to its worker thread;
 * for those, call the transport from a module of your own and name that as the target.
 */
export type PinoOptions = Given<typeof transportOptions> & ChainOptions;

/** What pino's lib/transport.js and thread-stream add to the options of a transport. */
const PINO_OWN_OPTIONS = ["$context", "pinoWillSendConfig", "levels", "dedupe"];

/** A pino transport that runs the log through a chain of verbs and writes it in any format. */
export default function transport(given: PinoOptions = {}): Transform {
  const ours = Object.fromEntries(
    Object.entries(given).filter(([name]) => !PINO_OWN_OPTIONS.includes(name)),
  );
  const options = checkOptions(
    { name: "millrace/pino", options: { ...chainOptions, ...transportOptions } },
    ours,
  );
  const shared: StageOptions = {
    print(text) {
      writeAll(STANDARD_OUTPUT, text);
    },
    onWarning: warn,
    onBadRecord: warn,
    ...pickOptions(settingOptions, ours),
  };
  const reader = readJsonl({ ...shared, skipBadRecords: options.skipBadRecords });
  const verbs = chain(options.chain, { ...pickOptions(chainOptions, ours), ...shared });
  const writer = chooseWriterOr("jsonl", options.format ?? {}, String(options.destination));
  const sink = new Stage({
    from: "records",
    to: "nothing",
    settings: splitSettings("millrace/pino", shared).settings,
    steps: (host) => destinationSteps(writer, options, host),
  });

  const lines = new PassThrough({ objectMode: true, highWaterMark: 1024 });
  const finished = pipeline(textOf(lines), reader, verbs, sink).catch((error: unknown) => {
    // A program that is exiting never hears of its transport's failure.
    writeAll(STANDARD_ERROR, `millrace: ${messageOf(error)}\n`);
    throw error;
  });
  const build = require("pino-abstract-transport") as typeof Build;
  const stream = build(
    async (source) => {
      source.pipe(lines);
      await finished;
    },
    {
      // The reader parses the lines, keeping the text of numbers, and reports those that are bad.
      parse: "lines",
      parseLine: () => UNPARSED,
      async close(error: Error | null) {
        lines.end();
        await finished;
        if (error) throw error;
      },
    },
  );
  return finishingAfter(finished, stream);
}

/** In a `pipeline` of transports, pino lets the program exit as soon as the last one has finished. */
function finishingAfter(written: Promise<void>, stream: Transform): Transform {
  const flush = stream._flush.bind(stream);
  stream._flush = (done) => {
    flush((error) => {
      stream.push(null);
      written.then(() => {
        done(error);
      }, done);
    });
  };
  return stream;
}

// So that `require("millrace/pino")` gives the transport itself.
export { transport as "module.exports" };

function warn(problem: MillraceError): void {
  writeAll(STANDARD_ERROR, `millrace: warning: ${problem.message}\n`);
}

/** All the lines that are waiting make one chunk. */
async function* textOf(lines: Readable): AsyncGenerator<string> {
  for await (const first of lines) {
    let text = "";
    for (let line: unknown = first; typeof line === "string"; line = lines.read()) {
      text += `${line}\n`;
    }
    yield text;
  }
}
