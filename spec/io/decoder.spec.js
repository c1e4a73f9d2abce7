import { expect } from "chai";
import { command, readCsv, readDkvp, readJsonl, readTsv } from "millrace";
import { outcomeOf, recordsOf } from "../support/reading.js";
import { collect } from "../support/streams.js";

const latin1 = (text) => Buffer.from(text, "latin1");

describe("decoding", () => {
  it("goes by a byte-order mark, in every format and however it is cut", async () => {
    const texts = [
      [readCsv, "k\né😀\n"],
      [readTsv, "k\r\né😀\r\n"],
      [readDkvp, "k=é😀"],
      [readJsonl, '{"k":"é😀"}'],
    ];
    for (const [reader, text] of texts) {
      const utf16 = () => Buffer.from(`\ufeff${text}`, "utf16le");
      for (const bytes of [Buffer.from(`\ufeff${text}`), utf16(), utf16().swap16()]) {
        expect(await recordsOf(reader, bytes, { encoding: "latin1" }, [1])).to.eql([{ k: "é😀" }]);
      }
    }
  });

  it("takes the encoding that is named", async () => {
    const euro = await recordsOf(readCsv, latin1("p\n5 \x80\n"), { encoding: "windows-1252" });
    expect(euro).to.eql([{ p: "5 €" }]);
    const kanji = await recordsOf(readCsv, latin1("p\n\x93\xfa\n"), { encoding: "shift_jis" }, [1]);
    expect(kanji).to.eql([{ p: "日" }]);
    expect(() => readCsv({ encoding: "klingon" })).to.throw("must be an encoding");
  });

  it("passes on bytes that are not UTF-8", async () => {
    const bytes = latin1('a,b\nZo\xeb,"\xf6,"\n\xc3');
    const output = await collect([bytes], command("--csv --ragged cat", { onWarning() {} }));
    expect(Buffer.concat(output)).to.eql(latin1('a,b\nZo\xeb,"\xf6,"\n\xc3,\n'));
  });

  it("warns of them once, with the physical line of the first", async () => {
    for (const sizes of [[1], [100]]) {
      const bytes = latin1('\xff title\na\r\n"x\r\n\xe9"\n\xe9\n');
      const { warnings } = await outcomeOf(readCsv, bytes, { skipLines: 1 }, sizes);
      expect(warnings.map(({ code, line }) => [code, line])).to.eql([["BAD_ENCODING", 4]]);
      expect(warnings[0].hint).to.contain("--encoding");
    }
  });

  it("warns of bytes that the named encoding lacks", async () => {
    const { warnings } = await outcomeOf(readCsv, latin1("a\n\xe9\n"), { encoding: "ascii" });
    expect(warnings[0].message).to.contain("line 2: some bytes are not ascii");
  });

  it("names UTF-16 without a mark", async () => {
    const { warnings } = await outcomeOf(readDkvp, Buffer.from("a=1,b=2\n", "utf16le"));
    expect(warnings[0].hint).to.contain("--encoding utf-16le");
  });
});
