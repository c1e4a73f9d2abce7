export { changeCase } from "./case.js";
export { cleanWhitespace } from "./clean-whitespace.js";
export { formatValues } from "./format-values.js";
export { gsub } from "./gsub.js";
export { latin1ToUtf8 } from "./latin1-to-utf8.js";
export { ssub } from "./ssub.js";
export { sub } from "./sub.js";
export { utf8ToLatin1 } from "./utf8-to-latin1.js";
