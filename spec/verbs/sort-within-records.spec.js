import { expect } from "chai";
import { sortWithinRecords } from "millrace";
import { linesAfter } from "../support/lines.js";
import { collect } from "../support/streams.js";

describe("sortWithinRecords", () => {
  it("sorts names as text", async () => {
    expect(await linesAfter(["a2=1,a10=2,B=3"], sortWithinRecords())).to.eql(["B=3,a10=2,a2=1"]);
  });

  it("sorts matching names naturally", async () => {
    expect(
      await linesAfter(["z=0,a10=2,y=0,a2=1"], sortWithinRecords({ regex: /^a/, natural: true })),
    ).to.eql(["a2=1,a10=2,z=0,y=0"]);
  });

  it("sorts only the named fields", async () => {
    expect(await linesAfter(["z=0,b=2,y=0,a=1"], sortWithinRecords({ fields: ["b", "a"] }))).to.eql(
      ["a=1,b=2,z=0,y=0"],
    );
  });

  it("sorts the maps inside", async () => {
    const sorted = await collect(
      [{ b: [{ y: 1, x: 2 }], a: { d: 1, c: 2 } }],
      sortWithinRecords({ recursive: true }),
    );
    expect(JSON.stringify(sorted)).to.equal('[{"a":{"c":2,"d":1},"b":[{"x":2,"y":1}]}]');
  });

  it("takes several regexes", async () => {
    expect(await linesAfter(["z=0,b=1,a=2"], sortWithinRecords({ regex: [/b/, "a"] }))).to.eql([
      "a=2,b=1,z=0",
    ]);
  });
});
