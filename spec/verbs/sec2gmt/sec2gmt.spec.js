import { expect } from "chai";
import { chain, sec2gmt, sec2gmtdate } from "millrace";
import { collect } from "../../support/streams.js";

const after = async (values, stage) =>
  (
    await collect(
      values.map((t) => ({ t })),
      stage,
    )
  ).map(({ t }) => t);

describe("sec2gmt", () => {
  it("converts numbers and leaves the rest", async () => {
    expect(
      await after([86399.9, -0.5, "60", "soon", "", null, 1e30], sec2gmt({ fields: ["t"] })),
    ).to.eql([
      "1970-01-01T23:59:59Z",
      "1969-12-31T23:59:59Z",
      "1970-01-01T00:01:00Z",
      "soon",
      "",
      null,
      1e30,
    ]);
  });

  it("keeps whole milliseconds and nanoseconds exact", async () => {
    const millis = sec2gmt({ fields: ["t"], timeUnit: "milliseconds", decimals: 3 });
    expect(await after([1500000000123, -1], millis)).to.eql([
      "2017-07-14T02:40:00.123Z",
      "1969-12-31T23:59:59.999Z",
    ]);
    expect(await after([1500000000000000001n], chain("sec2gmt --nanos -9 t"))).to.eql([
      "2017-07-14T02:40:00.000000001Z",
    ]);
  });

  it("refuses more decimals than there are", () => {
    expect(() => sec2gmt({ fields: ["t"], decimals: 10 })).to.throw("from 0 to 9");
  });
});

describe("sec2gmtdate", () => {
  it("converts numbers and leaves the rest", async () => {
    expect(await after([951782400, -1, "x"], sec2gmtdate({ fields: ["t"] }))).to.eql([
      "2000-02-29",
      "1969-12-31",
      "x",
    ]);
  });
});
