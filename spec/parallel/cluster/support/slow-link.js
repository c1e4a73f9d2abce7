// A TCP proxy on loopback, in which one message from the server is held up.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { pipeline } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";

/** Holds up a connection at the first data with `mark` in it. The others go on meanwhile. */
export async function slowLink(url, mark, milliseconds) {
  const through = new URL(url);
  const { port, hostname } = through;
  const link = { hasHeld: false, close: () => server.close() };
  async function* holding(chunks) {
    for await (const chunk of chunks) {
      if (!link.hasHeld && chunk.includes(mark)) {
        link.hasHeld = true;
        await sleep(milliseconds);
      }
      yield chunk;
    }
  }
  const server = createServer((client) => {
    const upstream = connect(Number(port), hostname);
    pipeline(client, upstream, () => undefined);
    pipeline(upstream, holding, client, () => undefined);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  through.port = server.address().port;
  return Object.assign(link, { url: through.href });
}
