import { fileNameOf } from "../records/origin.js";
import * as type from "../options/option-types.js";
import type { Row } from "../records/row.js";
import { verb } from "../stream/verb.js";
import { byOrdinal, UNGROUPED } from "./shared/grouping/ordinals.js";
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
  splits: ({ counter }) => (counter === undefined ? "records" : { whole: "numbers the records" }),
  create({ counter, groupBy, filename, filenum }, context) {
    const setFilename = prepending("filename");
    const setFilenum = prepending("filenum");
    const nameFile = (row: Row): Row => {
      if (filename && row.file) setFilename(row, fileNameOf(row.file));
      if (filenum && row.file) setFilenum(row, row.file.number);
      return row;
    };
    if (counter === undefined) {
      return {
        row(row) {
          context.emit(nameFile(row));
        },
      };
    }
    const setCounter = prepending(counter);
    let ungrouped = 0;
    return byOrdinal(groupBy, context, (ordinal, row) => {
      setCounter(row, ordinal === UNGROUPED ? ++ungrouped : ordinal);
      nameFile(row);
      return true;
    });
  },
});
