// node build.cjs TOOL JOB: one build, where JOB is JSON.
require("./tools.cjs")
  .build(process.argv[2], JSON.parse(process.argv[3]))
  .catch((error) => {
    console.error(error);
    process.exitCode = 1;
  });
