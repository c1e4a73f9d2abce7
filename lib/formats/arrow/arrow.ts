import * as type from "../../options/option-types.js";
import { columnarReadOptions } from "../columnar/fields.js";
import { ColumnarFormatter } from "../columnar/columnar-formatter.js";
import { columnarWriteOptions } from "../columnar/write-options.js";
import type { Format } from "../core/format.js";
import { reader } from "../core/reading/reader.js";
import { writer } from "../core/writing/writer.js";
import { ArrowEncoder } from "./encoder.js";
import { ArrowReader } from "./reader.js";

const FILE_EXTENSIONS = [".arrow", ".feather", ".ipc"];
const STREAM_EXTENSION = ".arrows";

const format: Format = {
  name: "arrow",
  extensions: [...FILE_EXTENSIONS, STREAM_EXTENSION],
  nests: true,
  binary: { title: "Arrow" },
};

export const readArrow = reader({
  name: "readArrow",
  format,
  summary: "Reads Apache Arrow's stream format or its file format (Feather), batch by batch.",
  options: columnarReadOptions,
  open: (options, context) => new ArrowReader(options, context),
});

export const writeArrow = writer({
  name: "writeArrow",
  format,
  summary: "Writes Apache Arrow's stream format or its file format (Feather), batch by batch.",
  options: {
    ...columnarWriteOptions,
    variant: {
      type: type.choice(["stream", "file"]),
      presets: { "--arrow-stream": "stream", "--arrow-file": "file" },
      help: "Which of Arrow's two formats to write. The default is `file` for a name that ends in `.arrow`, `.feather` or `.ipc`, and otherwise `stream`.",
    },
  },
  defaultsForExtension: (extension) =>
    FILE_EXTENSIONS.includes(extension) ? { variant: "file" } : {},
  extensionFor: ({ variant }) => (variant === "file" ? FILE_EXTENSIONS[0] : STREAM_EXTENSION),
  create: (options, context) =>
    new ColumnarFormatter(options, new ArrowEncoder(options.variant === "file"), context),
});
