import { Grouping } from "../groups/grouping.js";
import { fileNameOf } from "../records/origin.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { prepending } from "./shared/shapes.js";

export const cat = verb({
  name: "cat",
  summary: "Passes records on, and can number them or name their file.",
  example: "cat -n -g shape",
  options: {
    counter: {
      type: type.name,
      flag: "-N",
      presets: { "-n": "n" },
      help: "Counts the records of each group from 1, in a field of this name. A new field comes first.",
    },
    groupBy: {
      type: type.fields,
      flag: "-g",
      default: [],
      help: "The fields whose values make a group. Records that lack one are counted together.",
    },
    filename: { type: type.toggle, flag: "--filename", help: "Puts the field `filename` first." },
    filenum: { type: type.toggle, flag: "--filenum", help: "Puts the field `filenum` first." },
  },
  create({ counter, groupBy, filename, filenum }, context) {
    const counts = new Grouping(groupBy, () => 0);
    const ungrouped = { state: 0 };
    const setCounter = counter === undefined ? undefined : prepending(counter);
    const setFilename = prepending("filename");
    const setFilenum = prepending("filenum");
    return {
      row(row) {
        setCounter?.(row, ++(counts.groupOf(row) ?? ungrouped).state);
        if (filename && row.file) setFilename(row, fileNameOf(row.file));
        if (filenum && row.file) setFilenum(row, row.file.number);
        context.emit(row);
      },
    };
  },
});
