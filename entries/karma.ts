import { load } from "./joined";

export = load<typeof import("../lib/hosts/karma")>("lib/hosts/karma/index.js");
