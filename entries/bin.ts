#!/usr/bin/env node
import { load } from "./joined";

const { main } = load<typeof import("../lib/hosts/cli/main")>("lib/hosts/cli/main.js");

void main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
