import { expect } from "chai";
import { readDkvpx, writeDkvpx } from "millrace";
import { textFrom } from "../../support/properties.js";
import { collect, failureOf, textOf } from "../../support/streams.js";
import { itReadsAnyText, itRoundTrips, outcomeOf, recordsOf } from "../format-checks.js";

describe("DKVPX", () => {
  it("reads quoted names and values, and values without a name", async () => {
    expect(await collect(['"a,b"="x""\ny",c=p=q,"z",,e=5"\n'], readDkvpx())).to.eql([
      { "a,b": 'x"\ny', c: "p=q", 3: "z", e: '5"' },
    ]);
  });

  it("reports a broken quote on its physical line, and loses no other", async () => {
    const { records, bad } = await outcomeOf(['a="1\n2"\na="x"y\na="open\na=4\n'], readDkvpx);
    expect(records).to.eql([{ a: "1\n2" }, { a: 4 }]);
    expect(bad).to.eql([
      { line: 3, reason: "text follows a closing quote", text: 'a="x"y' },
      { line: 4, reason: "a quote is never closed", text: 'a="open' },
    ]);
  });

  it("gives out a long quoted value as soon as its line ends", async () => {
    const reader = readDkvpx();
    const lines = 'x""\n'.repeat(5000);
    for (const chunk of ['a="', lines, "more\n", '"\n']) reader.write(chunk);
    for await (const { a } of reader) {
      expect(a).to.equal(`${lines.replaceAll('""', '"')}more\n`);
      break;
    }
  });

  it("limits the size of a record", async () => {
    const text = `a="${"x\n".repeat(999)}`;
    const error = await failureOf(collect([text], readDkvpx({ maxRecordBytes: 100 })));
    expect(error).to.include({ code: "LIMIT_EXCEEDED", line: 1 });
  });

  it("quotes only what holds its own separators", async () => {
    const writer = writeDkvpx({ separator: ";", pairSeparator: ":" });
    expect(await textOf([{ "a:b": "x,y=z", c: 'p;"' }], writer)).to.equal('"a:b":x,y=z;c:"p;"""\n');
  });

  const words = textFrom([...'a ,=";:|\n\r王']);
  itRoundTrips(writeDkvpx, readDkvpx, recordsOf(words, words));
  const long = { separator: ";;", pairSeparator: ":=", recordSeparator: "||" };
  itRoundTrips(
    () => writeDkvpx(long),
    () => readDkvpx(long),
    recordsOf(words, words),
    "with long separators",
  );
  itReadsAnyText(readDkvpx, ['"', '="', '",', ",", "="]);
});
