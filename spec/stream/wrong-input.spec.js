import { Readable } from "node:stream";
import { expect } from "chai";
import { command, MillraceError, readCsv, readJson } from "millrace";
import { collect, failureOf } from "../support/streams.js";

describe("records that are piped into a stage that takes bytes", () => {
  const ways = {
    "from a program": () => collect([{ a: 1 }], readCsv()),
    "from another reader": () => collect(["a\n1\n"], readCsv(), readJson()),
    "into a command": () => collect([{ a: 1 }], command("cat")),
    "with pipe": () =>
      Readable.from([{ a: 1 }])
        .pipe(readCsv())
        .toArray(),
  };
  for (const [way, run] of Object.entries(ways)) {
    it(`are refused ${way}`, async () => {
      const error = await failureOf(run());
      expect(error).to.be.instanceOf(MillraceError);
      expect(error.hint).to.contain("no reader");
    });
  }
});
