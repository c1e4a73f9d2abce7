export { JsonChunk } from "../../records/json-chunk.js";
