import { expect } from "chai";
import {
  chain,
  cut,
  head,
  MillraceError,
  readCsv,
  readFiles,
  sort,
  windowed,
  writeCsv,
  writeToFile,
} from "millrace";
import { collect } from "../support/streams.js";

describe("options", () => {
  const refusals = [
    [() => head({ cuont: 1 }), 'head: there is no option "cuont"\nDid you mean "count"?'],
    [() => head({ count: "1" }), "head: count (-n) must be an integer, not '1'"],
    [() => head(1), "head: the options must be an object"],
    [() => sort(), "sort: by is required\nOn the command line, give it with -f, -r"],
    [() => cut({ fields: "a,b" }), "cut: fields (-f) must be an array, not 'a,b'"],
    [() => cut({ regex: ["("] }), "is not a valid regex"],
    [() => readCsv({ separator: "" }), "must be a string that is not empty"],
    [() => readCsv({ maxRecordBytes: "lots" }), 'a size such as "256M"'],
    [() => writeCsv({ floatFormat: "3f" }), 'a format such as "%.3f"'],
    [() => head({ onWarning: true }), "onWarning must be a function"],
    [() => windowed({ every: "soon" }, head), 'a time such as "500ms"'],
    [() => head({ onWarning: head() }), "onWarning must be a function, not a stream"],
    [() => readFiles("a.csv", null), "readFiles: the options must be an object"],
    [
      () => readFiles("a.csv", { onWarnin() {} }),
      'readFiles: there is no option "onWarnin"\nDid you mean "onWarning"?',
    ],
    [
      () => writeToFile("a.csv", { compresion: "gzip" }),
      'writeToFile: there is no option "compresion"\nDid you mean "compression"?',
    ],
  ];

  for (const [make, message] of refusals) {
    it(`are refused when the stage is made: ${message.split("\n")[0]}`, () => {
      expect(make).to.throw(MillraceError, message).with.property("code", "BAD_OPTION");
    });
  }

  it("take bare digits as milliseconds on the command line too", async () => {
    const records = [{ t: 0 }, { t: 1 }, { t: 2 }];
    const windows = await collect(records, chain("windowed --every 2000 --time-field t count"));
    expect(windows.map(({ count }) => count)).to.eql([2, 1]);
  });

  it("take true for the usual mark of a comment, and false for none", async () => {
    const text = "a\n#b\n";
    expect(await collect([text], readCsv({ skipComments: true }))).to.eql([]);
    expect(await collect([text], readCsv({ skipComments: false }))).to.eql([{ a: "#b" }]);
  });
});
