// The licences of the packages in a bundle, which must go wherever the bundle goes.
import { readdirSync, readFileSync } from "node:fs";

/** `inputs` are the paths of the files that went into the bundle, which is called `bundleName`. */
export function licensesOf(inputs, bundleName) {
  const folders = inputs.flatMap((path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const texts = [...new Set(folders)].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
  });
  return `The packages in ${bundleName}.\n\n${texts.join("\n\n")}`;
}
