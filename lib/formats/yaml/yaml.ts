import * as type from "../../options/option-types.js";
import type { Format } from "../core/format.js";
import { reader } from "../core/reading/reader.js";
import { YamlScanner } from "./scanner.js";
import * as write from "../core/writing/write-options.js";
import { writer } from "../core/writing/writer.js";
import { YamlFormatter } from "./formatter.js";

const format: Format = {
  name: "yaml",
  letter: "y",
  extensions: [".yaml", ".yml"],
  nests: true,
  keepsFloatsAsRead: true,
};

export const readYaml = reader({
  name: "readYaml",
  format,
  summary:
    "Reads YAML documents that are each a map or a sequence of maps. A sequence of `- ` items streams record by record.",
  options: {
    sortKeys: {
      type: type.toggle,
      presets: { "--no-yaml-sort-keys": false },
      help: "Whether the keys of each map are sorted. The command line, like Miller, sorts them unless told not to.",
    },
  },
  create: (options, context) => new YamlScanner(options, context),
});

export const writeYaml = writer({
  name: "writeYaml",
  format,
  summary: "Writes a YAML sequence of maps, or a document for each record.",
  options: {
    list: {
      type: type.toggle,
      default: true,
      presets: { "--yarray": true, "--ya": true, "--no-yarray": false },
      help: "Whether the records stand in one sequence. If not, each is a document, with `---` between them.",
    },
    emptyList: write.emptyList,
  },
  create: (options) => new YamlFormatter(options),
});
