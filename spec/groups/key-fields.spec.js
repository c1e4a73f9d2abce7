import { expect } from "chai";
import fc from "fast-check";
import { count, readTsv } from "millrace";
import { holds, textFrom } from "../support/properties.js";
import { collect } from "../support/streams.js";

describe("the fast path of grouping", () => {
  const key = fc.oneof(
    textFrom([..."ab\0"], { maxLength: 2 }),
    textFrom([..."ab"], { maxLength: 3 }).map((end) => `0123456789${end}`),
  );
  const keys = fc.array(fc.tuple(key, key), { minLength: 1, maxLength: 200, size: "max" });

  it("finds the groups that the texts make", () =>
    holds(keys, async (pairs) => {
      const lines = Array.from({ length: 600 }, (_, n) => pairs[n % pairs.length].join("\t"));
      const expected = new Map();
      for (const line of lines) expected.set(line, (expected.get(line) ?? 0) + 1);
      const text = `x\ty\tz\n${lines.map((line) => `${line}\t1\n`).join("")}`;
      const groups = await collect([text], readTsv(), count({ groupBy: ["x", "y"] }));
      expect(groups.map(({ x, y, count }) => [`${x}\t${y}`, count])).to.eql([...expected]);
    }));
});
