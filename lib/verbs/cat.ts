import { Grouping } from "../records/grouping.js";
import { fileNameOf } from "../records/origin.js";
import { perShape } from "../records/shape.js";
import * as type from "../stream/option-types.js";
import { verb } from "../stream/verb.js";

export const cat = verb({
  name: "cat",
  summary: "Passes records on, and can number them or name their file.",
  example: "cat -n -g shape",
  options: {
    counter: {
      type: type.name,
      flag: "-N",
      presets: { "-n": "n" },
      help: "Puts a field of this name first, which counts the records of each group from 1.",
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
    const added = [filenum && "filenum", filename && "filename", counter].filter(
      (name) => typeof name === "string",
    );
    const addedFirst = perShape((shape) => shape.select([...added, ...shape.names]));
    return {
      row(row) {
        if (counter !== undefined) row.set(counter, ++(counts.groupOf(row) ?? ungrouped).state);
        if (filename && row.file) row.set("filename", fileNameOf(row.file));
        if (filenum && row.file) row.set("filenum", row.file.number);
        if (added.length > 0) row.shape = addedFirst(row.shape);
        context.emit(row);
      },
    };
  },
});
