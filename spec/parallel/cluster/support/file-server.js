// Serves files by ranges. A spec can stop a worker in the middle of a part by holding its request.
import { once } from "node:events";
import { createServer } from "node:http";

export class FileServer {
  files = new Map();
  /** The position of each request so far. */
  positions = [];
  /** It may answer a request itself, and then gives true. */
  intercept = () => false;
  servesRanges = true;
  holds = [];

  async start() {
    this.server = createServer((request, response) => this.answer(request, response));
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    this.url = `http://127.0.0.1:${this.server.address().port}`;
    return this;
  }

  async stop() {
    this.server.closeAllConnections();
    await once(this.server.close(), "close");
  }

  /** Stops the first response that gets to a position. Gives a function that lets it go on. */
  holdAt(position) {
    return new Promise((resolve) => this.holds.push({ position, resolve }));
  }

  async answer(request, response) {
    const range = this.servesRanges && /^bytes=(\d+)-(\d+)$/.exec(request.headers.range);
    const start = range ? Number(range[1]) : 0;
    this.positions.push(start);
    if (this.intercept(request, response, start)) return;
    const file = this.files.get(new URL(request.url, this.url).pathname);
    if (!file) return response.writeHead(404).end();
    const body = range ? file.subarray(start, Number(range[2]) + 1) : file;
    const end = start + body.length;
    if (range) {
      response.writeHead(206, { "content-range": `bytes ${start}-${end - 1}/${file.length}` });
    }
    const hold = this.holds.find(({ position }) => position >= start && position < end);
    const pause = hold ? hold.position - start : 0;
    if (hold) {
      this.holds = this.holds.filter((other) => other !== hold);
      response.write(body.subarray(0, pause));
      await new Promise((release) => hold.resolve(release));
    }
    response.end(body.subarray(pause));
  }
}
