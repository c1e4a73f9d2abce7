import { expect } from "chai";
import { havingFields } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("havingFields", () => {
  it("finds records with at least some fields", async () => {
    expect(
      await linesAfter(["a=1", "b=1,a=2", "a=1,b=2,c=3"], havingFields({ atLeast: ["a", "b"] })),
    ).to.eql(["b=1,a=2", "a=1,b=2,c=3"]);
  });

  it("finds records with exactly some fields", async () => {
    expect(
      await linesAfter(["a=1", "b=1,a=2", "a=1,b=2,c=3"], havingFields({ exactly: ["a", "b"] })),
    ).to.eql(["b=1,a=2"]);
  });

  it("finds records with at most some fields", async () => {
    expect(
      await linesAfter(["a=1", "b=1,a=2", "a=1,b=2,c=3"], havingFields({ atMost: ["a", "b"] })),
    ).to.eql(["a=1", "b=1,a=2"]);
  });

  it("finds records where all names match", async () => {
    expect(
      await linesAfter(["a=1", "b=1,a=2", "a=1,b=2,c=3"], havingFields({ allMatching: /[ab]/ })),
    ).to.eql(["a=1", "b=1,a=2"]);
  });

  it("finds records where a name matches", async () => {
    expect(
      await linesAfter(["a=1", "b=1,a=2", "a=1,b=2,c=3"], havingFields({ anyMatching: "c" })),
    ).to.eql(["a=1,b=2,c=3"]);
  });

  it("finds records where no name matches", async () => {
    expect(
      await linesAfter(["a=1", "b=1,a=2", "a=1,b=2,c=3"], havingFields({ noneMatching: "b" })),
    ).to.eql(["a=1"]);
  });

  it("takes several regexes, of which a name must match one", async () => {
    expect(
      await linesAfter(["a=1,b=2", "a=1,c=3"], havingFields({ allMatching: [/a/, "b"] })),
    ).to.eql(["a=1,b=2"]);
  });
});
