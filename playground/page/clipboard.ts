import { byId } from "./dom.js";

const NOTICE_MS = 6000;

let timer: number | undefined;

/** Copies text, and says at the top of the page whether that worked. */
export async function copy(text: string, success: string): Promise<void> {
  const notice = byId("notice", HTMLElement);
  try {
    await navigator.clipboard.writeText(text);
    notice.textContent = success;
  } catch {
    notice.textContent = "The browser did not allow copying. Select the text and copy it.";
  }
  window.clearTimeout(timer);
  timer = window.setTimeout(() => (notice.textContent = ""), NOTICE_MS);
}
