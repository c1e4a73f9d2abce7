// Workers and coordinators as real processes.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { splitWords } from "../../../../build/command/words.js";
import { CLI } from "../../../support/streams.js";

export class Command {
  stdout = "";
  stderr = "";

  constructor(line, { cwd, env = {}, script = CLI } = {}) {
    const words = typeof line === "string" ? splitWords(line) : line;
    this.child = spawn(process.execPath, [script, ...words], {
      cwd,
      env: { PATH: process.env.PATH, MLRRC: "__none__", ...env },
      stdio: ["ignore", "pipe", "pipe"],
    });
    this.child.stdout.setEncoding("utf8").on("data", (text) => (this.stdout += text));
    this.child.stderr.setEncoding("utf8").on("data", (text) => (this.stderr += text));
    this.outcome = once(this.child, "close").then(([status, signal]) => {
      return { status: status ?? signal, stdout: this.stdout, stderr: this.stderr };
    });
  }

  /** Waits for some text on standard error. */
  async says(text) {
    const ended = this.outcome.then(() => "ended");
    while (!this.stderr.includes(text)) {
      const event = await Promise.race([once(this.child.stderr, "data"), ended]);
      if (event === "ended" && !this.stderr.includes(text)) {
        throw new Error(`it ended without saying "${text}":\n${this.stderr}`);
      }
    }
  }

  end(signal) {
    this.child.kill(signal);
    return this.outcome;
  }
}
