// One Karma configuration for both tools, which differ in one plugin.
const { requireOwn, requirePeer } = require("./tools.cjs");

const { tool, folder } = JSON.parse(process.env.BENCH_JOB);
const flags = ["--no-sandbox", "--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"];

module.exports = (config) =>
  config.set({
    basePath: folder,
    plugins: [
      require("karma-mocha"),
      require("karma-chrome-launcher"),
      tool === "webpack" ? requirePeer("karma-webpack") : requireOwn("vinyl-pack/karma"),
    ],
    frameworks: ["mocha", "webpack"],
    files: [{ pattern: "test/*.js", watched: false }],
    preprocessors: { "test/*.js": ["webpack"] },
    webpack: { mode: "development", devtool: "inline-source-map", stats: "errors-only" },
    reporters: ["dots"],
    hostname: "127.0.0.1",
    listenAddress: "127.0.0.1",
    browsers: ["Headless"],
    customLaunchers: { Headless: { base: "ChromeHeadless", flags } },
    browserNoActivityTimeout: 300_000,
    singleRun: true,
  });
