import { expect } from "chai";
import { cut, head, MillraceError, readCsv, sort, windowed, writeCsv } from "millrace";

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
  ];

  for (const [make, message] of refusals) {
    it(`are refused when the stage is made: ${message.split("\n")[0]}`, () => {
      expect(make).to.throw(MillraceError, message).with.property("code", "BAD_OPTION");
    });
  }
});
