// Takes the picture of the playground that the docs show.
import { settled, startPlayground } from "../spec/browser.js";

const playground = await startPlayground();
try {
  const page = await playground.browser.newPage({ viewport: { width: 1360, height: 940 } });
  await page.goto(playground.url);
  await settled(page);
  await page.getByLabel("Chart").check();
  await page.screenshot({ path: "docs/playground.png" });
} finally {
  await playground.close();
}
