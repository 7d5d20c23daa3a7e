import { load } from "./joined";

export = load<typeof import("../lib/compat/webpack")>("lib/compat/webpack.js");
