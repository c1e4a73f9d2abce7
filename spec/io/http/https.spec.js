import { execFile, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import { promisify } from "node:util";
import { expect } from "chai";
import { readFiles } from "millrace";
import { CLI, failureOf, useFolder } from "../../support/streams.js";

/** Node cannot make a certificate, so this asks OpenSSL for one that names 127.0.0.1. */
const MAKE_CERTIFICATE =
  "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=loopback " +
  "-addext subjectAltName=IP:127.0.0.1 -out certificate -keyout key";

describe("an https URL as input", () => {
  const path = useFolder();
  let server;
  let host;

  beforeEach(async function () {
    const { error } = spawnSync("openssl", MAKE_CERTIFICATE.split(" "), { cwd: path() });
    if (error?.code === "ENOENT") this.skip();
    const identity = { cert: readFileSync(path("certificate")), key: readFileSync(path("key")) };
    server = createServer(identity, ({ url }, response) => {
      if (url === "/moved.csv") response.writeHead(302, { location: "/a.csv" });
      response.end("a,b\n1,2\n");
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    host = `127.0.0.1:${server.address().port}`;
  });
  afterEach(() => server?.close().closeAllConnections());

  it("is read, also after a redirect, if its certificate is trusted", async () => {
    const words = [CLI, "--icsv", "cat", `https://${host}/a.csv`, `https://${host}/moved.csv`];
    const env = { MLRRC: "__none__", NODE_EXTRA_CA_CERTS: path("certificate") };
    const { stdout } = await promisify(execFile)(process.execPath, words, { env });
    expect(stdout).to.equal("a=1,b=2\na=1,b=2\n");
  });

  it("is refused if its certificate is not, by a message without secrets", async () => {
    const url = `https://me:secret@${host}/a.csv?token=secret`;
    const error = await failureOf(readFiles(url, { allowNetwork: true }).toArray());
    expect(error.code).to.equal("IO_FAILED");
    expect(error.message).to.contain("certificate").and.not.to.contain("secret");
  });
});
