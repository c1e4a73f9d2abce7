import * as type from "../../options/option-types.js";
import { columnarReadOptions } from "../columnar/fields.js";
import { ColumnarFormatter } from "../columnar/columnar-formatter.js";
import { columnarWriteOptions } from "../columnar/write-options.js";
import type { Format } from "../core/format.js";
import { reader } from "../core/reading/reader.js";
import { writer } from "../core/writing/writer.js";
import { CODECS, ParquetEncoder } from "./encoder.js";
import { ParquetReader } from "./reader.js";

const format: Format = {
  name: "parquet",
  extensions: [".parquet", ".parq", ".pq"],
  nests: true,
  binary: { title: "Parquet" },
};

export const readParquet = reader({
  name: "readParquet",
  format,
  summary: "Reads Apache Parquet, one row group at a time, with exact numbers and nested values.",
  options: columnarReadOptions,
  open: (options, context) => new ParquetReader(options, context),
});

export const writeParquet = writer({
  name: "writeParquet",
  format,
  summary: "Writes Apache Parquet, with a type for each column that drops and rounds nothing.",
  options: {
    ...columnarWriteOptions,
    codec: {
      type: type.choice(CODECS),
      flag: "--codec",
      default: "snappy",
      help: "How the pages inside the file are compressed.",
    },
  },
  create: (options, context) =>
    new ColumnarFormatter(options, new ParquetEncoder(options.codec), context),
});
