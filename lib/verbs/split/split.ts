import { chooseWriter } from "../../formats/choice.js";
import type { WriterChoice } from "../../formats/core/writing/writer.js";
import { type Output, Outputs } from "../../formats/outputs/outputs.js";
import { Grouping } from "../../groups/grouping.js";
import { NONE } from "../../groups/key-table.js";
import type { Row } from "../../records/row.js";
import * as type from "../../options/option-types.js";
import { verb } from "../../stream/verb.js";
import { textOf } from "../../text/text.js";
import { outputFormat } from "../shared/format-options.js";
import { FileNames } from "./file-names.js";

export const split = verb({
  name: "split",
  summary:
    "Writes the records to several files, such as `split_1.csv` or `split_red.csv`, instead of passing them on.",
  example: "split -g shape --folder by-shape",
  formatOption: { name: "format", side: "output" },
  options: {
    count: { type: type.positiveInteger, flag: "-n", help: "Puts this many records in each file." },
    files: {
      type: type.positiveInteger,
      flag: "-m",
      help: "Deals the records out to this many files in turn.",
    },
    groupBy: {
      type: type.fields,
      flag: "-g",
      help: "Makes a file for each group, named by its values. Records that lack a field go to `split_ungrouped`.",
    },
    folder: {
      type: type.path,
      flag: "--folder",
      help: "Where the files go. It is made if it is missing.",
    },
    prefix: {
      type: type.text,
      flag: "--prefix",
      default: "split",
      help: "What the file names start with.",
    },
    suffix: {
      type: type.text,
      flag: "--suffix",
      help: "The extension of the files, without its dot. The default is the name of the format.",
    },
    separator: {
      type: type.text,
      flag: "-j",
      default: "_",
      help: "What stands between the parts of a file name.",
    },
    escape: {
      type: type.toggle,
      presets: { "-e": false },
      default: true,
      help: "Whether values in file names are escaped as in URLs. Slashes and control characters always are.",
    },
    format: {
      type: outputFormat,
      help: "The format to write: its name, or `{ format }` with a writer's options. The default comes from the suffix, and without one is CSV.",
    },
    append: { type: type.toggle, flag: "-a", help: "Adds to the files instead of replacing them." },
    passOn: { type: type.toggle, flag: "-v", help: "Also passes the records on." },
  },
  oneOf: [["count", "files", "groupBy"]],
  splits: () => ({ whole: "writes files" }),
  create({ count, files, groupBy = [], format, append, passOn, ...naming }, context) {
    const { folder, suffix } = naming;
    const writerFor = (extension: string): WriterChoice =>
      chooseWriter({ ...format }, `split.${extension}`);
    const extension = suffix ?? writerFor("csv").definition.format.name;
    const writer = writerFor(extension);
    const names = new FileNames({ ...naming, suffix: extension }, context);
    const outputs = new Outputs(context, () => writer);
    const mode = append ? "append" : "write";
    const open = (path: string): Output => outputs.to(mode, path);
    const openNumbered = (number: number): Output => open(names.numbered(number));

    let outputFor: (row: Row) => Output;
    if (count) outputFor = inRuns(count, openNumbered);
    else if (files) outputFor = inTurns(files, openNumbered);
    else outputFor = perGroup(groupBy, (values) => open(names.claim(values)));

    return {
      hasSideEffects: true,
      start: () => (folder ? outputs.makeFolder(folder, mode) : []),
      row(row) {
        outputFor(row).row(passOn ? row.clone() : row);
        if (passOn) context.emit(row);
      },
      holdsUntilEnd: false,
      checkpointing: outputs.checkpointing,
      pause: () => outputs.flush(),
      end: () => outputs.end(),
      close: () => outputs.close(),
    };
  },
});

function inRuns(length: number, open: (number: number) => Output): () => Output {
  let seen = 0;
  let current: Output | undefined;
  return () => {
    if (!current || seen % length === 0) {
      current?.finish();
      current = open(seen / length + 1);
    }
    seen++;
    return current;
  };
}

function inTurns(files: number, open: (number: number) => Output): () => Output {
  const opened: Output[] = [];
  let seen = 0;
  return () => {
    const index = seen++ % files;
    return (opened[index] ??= open(index + 1));
  };
}

function perGroup(
  fields: readonly string[],
  open: (values: readonly string[]) => Output,
): (row: Row) => Output {
  const grouping = new Grouping({ fields });
  const opened: Output[] = [];
  let ungrouped: Output | undefined;
  return (row) => {
    const group = grouping.groupOf(row);
    if (group === NONE) return (ungrouped ??= open(["ungrouped"]));
    return (opened[group] ??= open(fields.map((field) => textOf(row.get(field)))));
  };
}
