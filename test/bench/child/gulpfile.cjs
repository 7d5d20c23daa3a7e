// The gulp scenarios' tasks. Each loads only what it uses, as a user's gulpfile would.
const gulp = require("gulp");
const { requireOwn, requirePeer } = require("./tools.cjs");

const { tool, mode, out } = JSON.parse(process.env.BENCH_JOB);

exports.copy = () => gulp.src("src/index.js").pipe(gulp.dest(out));

exports.bundle = () => gulp.src("src/index.js").pipe(requireOwn("vinyl-pack")({ mode })).pipe(gulp.dest(out));

exports.loaders = () => {
  const MiniCssExtractPlugin = require("mini-css-extract-plugin");
  const presets = [["@babel/preset-env", { targets: "chrome 70" }], "@babel/preset-react"];
  const config = {
    mode,
    target: "node",
    devtool: false,
    output: { filename: "main.js" },
    module: {
      rules: [
        { test: /\.js$/, exclude: /node_modules/, loader: "babel-loader", options: { presets, babelrc: false } },
        { test: /\.less$/, use: [MiniCssExtractPlugin.loader, "css-loader", "less-loader"] },
      ],
    },
    plugins: [new MiniCssExtractPlugin({ filename: "main.css" })],
  };
  const pack =
    tool === "webpack"
      ? requirePeer("webpack-stream")(config, requirePeer("webpack"))
      : requireOwn("vinyl-pack")(config);
  return gulp.src("src/index.js").pipe(pack).pipe(gulp.dest(out));
};
