import { expect } from "chai";
import fc from "fast-check";
import { KeyList } from "../../build/groups/key-list.js";
import { KeyTable, NONE } from "../../build/groups/key-table.js";
import { holds, textFrom } from "../support/properties.js";

describe("the key table", () => {
  const pieces = [..."a\0\x7f\x80\xff\u07ff\u0800\uffff😀\u{10ffff}", "\ud83d", "\udcff"];

  function listOf(keys) {
    const list = new KeyList();
    keys.forEach((texts, index) => {
      for (const text of texts) list.addText(text, index % 6);
      list.endKey();
    });
    return list;
  }

  it("numbers lists of texts as a Map of their JSON does, whatever their tags", () => {
    const key = fc.array(textFrom(pieces, { maxLength: 2 }), { maxLength: 3 });
    return holds(fc.array(key, { minLength: 200, maxLength: 400 }), async (keys) => {
      const table = new KeyTable();
      const list = listOf(keys);
      const distinct = [...new Set(keys.map((texts) => JSON.stringify(texts)))];
      expect(keys.map((_, index) => table.add(list, index))).to.eql(
        keys.map((texts) => distinct.indexOf(JSON.stringify(texts))),
      );
      expect(table.size).to.equal(distinct.length);
    });
  });

  it("gives texts back as they were", () =>
    holds(textFrom(pieces, { maxLength: 20 }), async (text) => {
      const list = listOf([[text, "next"]]);
      expect(list.textAt(0, list.lastWordFrom(0))).to.equal(text);
    }));

  it("makes the same key of a text and of its bytes", () =>
    holds(textFrom(pieces.slice(0, -2), { maxLength: 20 }), async (text) => {
      const list = listOf([[text]]);
      const bytes = Uint8Array.from(Buffer.from(`<${text}${">".repeat(12)}`));
      list.addBytes(new DataView(bytes.buffer), 1, bytes.length - 12);
      list.endKey();
      expect(list.equals(0, list, 1)).to.equal(true);
    }));

  it("tells keys apart among so many that some share a hash", () => {
    const table = new KeyTable();
    const list = listOf(Array.from({ length: 300_000 }, (_, n) => [Math.sin(n).toFixed(18), "x"]));
    for (let round = 0; round < 2; round++) {
      const numbers = new Int32Array(list.size);
      table.addAll(list, numbers);
      expect(numbers.findIndex((number, index) => number !== index)).to.equal(-1);
    }
  });

  it("takes no new key while it is full", () => {
    const table = new KeyTable();
    const list = listOf([["a"], ["b"]]);
    table.add(list, 0);
    table.isFull = true;
    expect([table.add(list, 1), table.add(list, 0), table.size]).to.eql([NONE, 0, 1]);
  });
});
