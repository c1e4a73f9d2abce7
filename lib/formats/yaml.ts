import * as type from "../stream/option-types.js";
import type { Format } from "./format.js";
import { reader } from "./reading/reader.js";
import { YamlScanner } from "./reading/yaml-scanner.js";
import * as write from "./writing/write-options.js";
import { writer } from "./writing/writer.js";
import { YamlFormatter } from "./writing/yaml-formatter.js";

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
