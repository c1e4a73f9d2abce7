import * as type from "../stream/option-types.js";
import type { OptionTable } from "../stream/options.js";
import type { Format } from "./format.js";
import { JsonScanner } from "./reading/json-scanner.js";
import { reader } from "./reading/reader.js";
import { JsonFormatter } from "./writing/json-formatter.js";
import { writer } from "./writing/writer.js";

const json: Format = { name: "json", letter: "j", extensions: [".json"], nests: true };
const jsonl: Format = {
  name: "jsonl",
  letter: "l",
  extensions: [".jsonl", ".ndjson"],
  nests: true,
};

export const readJson = reader({
  name: "readJson",
  format: json,
  summary:
    "Reads JSON objects that stand in an array or follow each other. An array of any size streams record by record.",
  options: {},
  create: (options, context) => new JsonScanner(options, context),
});

export const readJsonl = reader({
  name: "readJsonl",
  format: jsonl,
  summary: "Reads JSON Lines: an object on each line.",
  options: {},
  create: (options, context) => new JsonScanner(options, context),
});

const layoutOptions = {
  list: {
    type: type.toggle,
    presets: { "--jlistwrap": true, "--jl": true, "--no-jlistwrap": false },
    help: "Whether the records stand in one array.",
  },
  multiline: {
    type: type.toggle,
    presets: { "--jvstack": true, "--no-jvstack": false },
    help: "Whether each field has a line of its own.",
  },
  quoteAll: { type: type.toggle, flag: "--jvquoteall", help: "Writes every value as a string." },
  emptyList: {
    type: type.choice(["always", "ifInputWasList"]),
    default: "always",
    help: "When an output without records gets its brackets. The command line, like Miller, writes them only if the input was a JSON array.",
  },
} satisfies OptionTable;

export const writeJson = writer({
  name: "writeJson",
  format: json,
  summary: "Writes a JSON array of objects.",
  options: {
    ...layoutOptions,
    list: { ...layoutOptions.list, default: true },
    multiline: { ...layoutOptions.multiline, default: true },
  },
  create: (options) => new JsonFormatter(options),
});

export const writeJsonl = writer({
  name: "writeJsonl",
  format: jsonl,
  summary: "Writes JSON Lines: an object on each line.",
  options: layoutOptions,
  create: (options) => new JsonFormatter(options),
});
