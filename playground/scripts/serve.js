// Serves the files of one folder on loopback.
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";

const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

/** The files are read once, so no part of a request ever becomes a path. Port 0 is any free one. */
export async function serve(folder, port) {
  const files = new Map(
    readdirSync(folder).map((name) => [
      name === "index.html" ? "/" : `/${name}`,
      { type: `${TYPES[extname(name)]}; charset=utf-8`, bytes: readFileSync(join(folder, name)) },
    ]),
  );
  const server = createServer((request, response) => {
    const file = files.get(request.url.split("?")[0]);
    if (file) response.writeHead(200, { "content-type": file.type }).end(file.bytes);
    else response.writeHead(404).end("Not found\n");
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return { server, url: `http://127.0.0.1:${server.address().port}/` };
}
