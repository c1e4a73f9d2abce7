import { expect } from "chai";
import { latin1ToUtf8, readCsv, utf8ToLatin1, writeCsv } from "millrace";
import { collect } from "../support/streams.js";

describe("latin1ToUtf8 and utf8ToLatin1", () => {
  const latin1 = Buffer.from("år,n\nsmörgås,1\n", "latin1");

  it("read Latin-1 names and values", async () => {
    const stages = [readCsv({ onWarning() {} }), latin1ToUtf8()];
    expect(await collect([latin1], ...stages)).to.eql([{ år: "smörgås", n: 1 }]);
  });

  it("write Latin-1 names and values", async () => {
    const chunks = await collect([{ år: "smörgås", n: 1 }], utf8ToLatin1(), writeCsv());
    expect(Buffer.concat(chunks)).to.eql(latin1);
  });

  it("undo each other, in nested values too", async () => {
    const records = [{ a: { é: ["Ã©", "ÿ"] } }];
    expect(await collect(records, utf8ToLatin1(), latin1ToUtf8())).to.eql(records);
  });

  it("make an error of a value that Latin-1 cannot hold", async () => {
    const [record] = await collect([{ 王: "a王" }], utf8ToLatin1());
    expect(record.王.message).to.include('Latin-1 has no character "王"');
  });
});
