// Loads a tool, and gives it the same job in its own words.
const { createRequire } = require("node:module");
const path = require("node:path");

const ROOT = path.resolve(__dirname, "../../..");

const requirePeer = (name) => createRequire(path.join(process.env.BENCH_PEERS, "package.json"))(name);
const requireOwn = (name) => createRequire(path.join(ROOT, "package.json"))(name);

/** For the three tools that have webpack's API. */
function createCompiler(tool, { folder, out, mode, entry = "./src/index.js", cache, optimization }) {
  const config = {
    mode,
    context: folder,
    entry,
    target: "node",
    devtool: mode === "production" ? "source-map" : false,
    output: { path: out, filename: "[name].js" },
    performance: false,
    ...(optimization && { optimization }),
  };
  if (tool === "rspack") {
    if (cache) config.cache = { type: "persistent", storage: { type: "filesystem", directory: cache } };
    return requirePeer("@rspack/core").rspack(config);
  }
  if (cache) config.cache = { type: "filesystem", cacheDirectory: cache };
  return (tool === "webpack" ? requirePeer("webpack") : requireOwn("vinyl-pack/webpack"))(config);
}

async function buildWithRolldown({ folder, out, mode }) {
  const production = mode === "production";
  await requirePeer("rolldown").build({
    cwd: folder,
    input: { main: "./src/index.js" },
    platform: "node",
    tsconfig: false,
    logLevel: "silent",
    transform: { define: { "process.env.NODE_ENV": JSON.stringify(mode) } },
    output: { dir: out, format: "cjs", minify: production, sourcemap: production },
  });
}

/** esbuild splits code only in ES modules, where React's `require` of Node's modules needs this banner. */
async function buildWithEsbuild({ folder, out, mode }) {
  const production = mode === "production";
  await requirePeer("esbuild").build({
    absWorkingDir: folder,
    entryPoints: { main: "./src/index.js" },
    outdir: out,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    tsconfigRaw: {},
    logLevel: "error",
    banner: { js: 'import{createRequire as c$r}from"node:module";const require=c$r(import.meta.url);' },
    define: { "process.env.NODE_ENV": JSON.stringify(mode) },
    minify: production,
    sourcemap: production,
  });
}

function build(tool, job) {
  if (tool === "rolldown") return buildWithRolldown(job);
  if (tool === "esbuild") return buildWithEsbuild(job);
  return new Promise((resolve, reject) => {
    const compiler = createCompiler(tool, job);
    compiler.run((error, stats) => {
      if (error || stats.hasErrors()) reject(error ?? new Error(stats.toString("errors-only")));
      else compiler.close((closeError) => (closeError ? reject(closeError) : resolve()));
    });
  });
}

module.exports = { build, createCompiler, requireOwn, requirePeer };
