import { once } from "node:events";
import { expect } from "chai";
import { endShell, startShell } from "../../build/io/shell.js";

describe("a shell command", () => {
  it("is ended together with the programs that it started", async function () {
    if (process.stderr.isTTY) this.skip();
    const child = startShell("(echo started; sleep 600); true", {});
    await once(child.stdout, "data");
    endShell(child, "SIGKILL");
    // The output closes only when sleep, which shares it, is gone too.
    expect(await once(child, "close")).to.eql([null, "SIGKILL"]);
  });
});
