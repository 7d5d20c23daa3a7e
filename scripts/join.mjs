// Runs after tsc. It joins the compiled files into the one script that entries/joined.ts loads them from.
import fs from "node:fs";
import path from "node:path";
import { tokenizer, tokTypes } from "acorn";

const dist = path.resolve(import.meta.dirname, "../dist");
const folder = path.join(dist, "joined");
const isJoined = (name) => /^(?:lib|\w+-adapter)\/.*\.js$/.test(name);

/** A script that `vm` compiles cannot use import(), so such a file is left to Node. */
const imports = (text) =>
  text.includes("import(") &&
  [...tokenizer(text, { ecmaVersion: "latest" })].some(({ type }) => type === tokTypes._import);

const names = fs.readdirSync(dist, { recursive: true }).map((name) => name.replaceAll(path.sep, "/"));
const members = names
  .filter(isJoined)
  .sort()
  .map((name) => [name, fs.readFileSync(path.join(dist, name), "utf8")])
  .filter(([, text]) => !imports(text))
  .map(
    ([name, text]) =>
      `${JSON.stringify(name)}: function (exports, require, module, __filename, __dirname) {\n${text}\n},\n`,
  );

// One character outside ASCII would double the memory and the decoding time of the whole script.
const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
const script = `({\n${members.join("")}})\n`.replace(/[\u0080-\uffff]/g, escape);

fs.rmSync(folder, { recursive: true, force: true });
fs.mkdirSync(folder);
fs.writeFileSync(path.join(folder, "modules.js"), script);
