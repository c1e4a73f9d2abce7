import * as type from "../../options/option-types.js";
import type { OptionTable, OptionType } from "../../options/options.js";
import type { Format } from "../core/format.js";
import { JsonPathScanner } from "./path-scanner.js";
import { JsonScanner } from "./scanner.js";
import type { CommonReadOptions } from "../core/reading/read-options.js";
import { type ReadContext, reader, type Scanner } from "../core/reading/reader.js";
import { JsonFormatter } from "./formatter.js";
import * as write from "../core/writing/write-options.js";
import { writer } from "../core/writing/writer.js";

const json: Format = { name: "json", letter: "j", extensions: [".json"], nests: true };
const jsonl: Format = {
  name: "jsonl",
  letter: "l",
  extensions: [".jsonl", ".ndjson"],
  nests: true,
};

const keyPath: OptionType<string | readonly string[], readonly string[]> = {
  placeholder: "a.b",
  parse: (word) => word,
  check(value) {
    const keys = typeof value === "string" ? value.split(".") : type.names.check(value);
    if (value === "" || keys.length === 0) throw type.mustBe('a path such as "data.items"', value);
    return keys;
  },
};

const jsonPath = {
  type: keyPath,
  flag: "--json-path",
  help: "Where the records are inside a document of any size, such as `data.items`. Keys that hold a dot are given as an array.",
};

const allowNan = {
  type: type.toggle,
  flag: "--allow-nan",
  help: "Reads `NaN`, `Infinity` and `-Infinity` as floats. Python writes them, though JSON has none.",
};

function createScanner(
  options: CommonReadOptions & { jsonPath: readonly string[] | undefined; allowNan: boolean },
  context: ReadContext,
  isByLine: boolean,
): Scanner {
  if (options.jsonPath) return new JsonPathScanner(options.jsonPath, options, context);
  return new JsonScanner(options, context, isByLine);
}

export const readJson = reader({
  name: "readJson",
  format: json,
  summary:
    "Reads JSON objects that stand in an array or follow each other. An array of any size streams record by record.",
  options: { jsonPath, allowNan },
  create: (options, context) => createScanner(options, context, false),
});

export const readJsonl = reader({
  name: "readJsonl",
  format: jsonl,
  summary: "Reads JSON Lines: an object on each line.",
  options: { jsonPath, allowNan },
  create: (options, context) => createScanner(options, context, true),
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
  emptyList: write.emptyList,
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
