import { load } from "./joined";

export = load<typeof import("../gulp-adapter")>("gulp-adapter/index.js");
