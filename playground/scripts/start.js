// `npm run playground`: builds the page and serves it until Ctrl-C.
import { buildPlayground } from "./build.js";
import { serve } from "./serve.js";

const FOLDER = "playground/dist";
const port = process.env.PORT ?? "8642";

await buildPlayground(FOLDER);
try {
  const { url } = await serve(FOLDER, Number(port));
  console.log(`The playground is at ${url} and its files are in ${FOLDER}. Ctrl-C stops it.`);
} catch (error) {
  console.error(`Cannot listen on port ${port}: ${error.message}\nSet PORT to a free one.`);
  process.exitCode = 1;
}
