import { expect } from "chai";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { readDkvp } from "millrace";
import { unzstdSync } from "../../../build/io/codecs/zstd.js";
import { outcomeOf } from "../../support/reading.js";
import { fixture } from "../../support/streams.js";

const packed = (name) => readFileSync(fixture(`compressed/${name}`));

describe("zstd", () => {
  // It holds 24 runs of random letters, 101 MB of zeros and the runs again, and has no checksum.
  it("follows matches that lie more than 32 MiB back, as zstd --long writes them", () => {
    const bytes = unzstdSync(packed("far-match.zst"), Infinity);
    expect(createHash("sha256").update(bytes).digest("hex")).to.equal(
      "253f0678ee1a31ec575608a98baf10987b2e84bb34023123b49c3c391eb240b6",
    );
  });

  it("says that a frame needs a dictionary, and gives no record of it", async () => {
    const { records, error } = await outcomeOf(readDkvp, packed("dictionary.dkvp.zst"));
    expect(records).to.eql([]);
    expect(error.message).to.match(/needs a dictionary\n.*-D FILE/);
  });

  it("names the remedy for a window past 128 MiB", async () => {
    const { error } = await outcomeOf(readDkvp, packed("wide-window.dkvp.zst"));
    expect(error.message).to.match(/more than 128 MiB\n.*--long=31/);
  });

  it("unpacks no more at once than was allowed, and recovers from a failure", () => {
    const bytes = packed("short.dkvp.zst");
    expect(() => unzstdSync(bytes, 5)).to.throw("longer than declared");
    expect(() => unzstdSync(bytes.subarray(0, 12), 100)).to.throw("cut off");
    expect(String(unzstdSync(bytes, 100))).to.equal("a=1,b=some text\n");
  });
});
