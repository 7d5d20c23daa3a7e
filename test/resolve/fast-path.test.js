const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { ResolverFactory } = require("enhanced-resolve");
const { createFiles } = require("../../dist/lib/input/files");
const { createTrace } = require("../../dist/lib/input/trace");
const { Reference } = require("../../dist/lib/resolve/reference");
const { Resolvers } = require("../../dist/lib/resolve/resolvers");
const { createProject } = require("../support/project");
const random = require("../support/random-packages");

const SEEDS = Number(process.env.RESOLVE_SEEDS ?? 20);

function randomProject(seed) {
  const dice = random.createRandom(seed);
  const root = createProject().path("tree");
  fs.mkdirSync(root);
  random.writeRandomTree(dice, root);
  return { dice, root };
}

const describe = ({ kind, path: file, query, fragment }) =>
  kind === "file" ? [file, query, fragment].join("|") : kind;

function askEnhancedResolve(resolver, directory, request) {
  let answer;
  resolver.resolve({}, directory, request, {}, (error, _text, result) => {
    answer = error ? "missing" : result.path === false ? "empty" : describe({ kind: "file", ...result });
  });
  return answer;
}

test("the fast path answers as enhanced-resolve does", (t) => {
  const deferrals = t.mock.method(Reference.prototype, "resolve");
  let foundAlone = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const { dice, root } = randomProject(seed);
    const resolvers = new Resolvers({}, createFiles());
    for (let round = 0; round < 4; round++) {
      const options = random.randomOptions(dice, root);
      const reference = ResolverFactory.createResolver({ ...options, fileSystem: fs, useSyncFileSystemCalls: true });
      for (let count = 0; count < 40; count++) {
        const [directory, request] = random.randomRequest(dice, root);
        deferrals.mock.resetCalls();
        const { outcome } = resolvers.with(options).resolve(directory, request);
        const where = `seed ${seed}: '${request}' in ${directory} with ${JSON.stringify(options)}`;
        assert.equal(describe(outcome), askEnhancedResolve(reference, directory, request), where);
        if (outcome.kind === "file" && deferrals.mock.callCount() === 0) foundAlone++;
      }
    }
  }
  assert.ok(foundAlone > SEEDS * 15, `only ${foundAlone} files were found without enhanced-resolve`);
});

test("after a change, remembered answers equal fresh ones, and the trace had named the change", () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { dice, root } = randomProject(1000 + seed);
    const options = random.randomOptions(dice, root);
    const requests = Array.from({ length: 40 }, () => random.randomRequest(dice, root));
    const files = createFiles();
    const resolvers = new Resolvers({}, files);
    const askAll = (from) => requests.map((request) => from.with(options).resolve(...request));
    let before = askAll(resolvers);
    for (let step = 0; step < 8; step++) {
      const changed = random.changeSomething(dice, root);
      // A watcher reports a file under each path that it watches it by.
      const viaLinks = ["link", "src/link", "node_modules/c"].flatMap((name) => {
        const link = path.join(root, name);
        const real = linkTargets(link).find((target) => (changed + path.sep).startsWith(target + path.sep));
        return real ? [link + changed.slice(real.length)] : [];
      });
      const reported = new Set([changed, ...viaLinks]);
      files.forget();
      resolvers.forget();

      const after = askAll(resolvers);
      const fresh = askAll(new Resolvers({}, createFiles()));
      for (const [index, request] of requests.entries()) {
        const where = `seed ${seed}, step ${step}: ${request} after ${changed}`;
        assert.equal(describe(after[index].outcome), describe(fresh[index].outcome), where);
        if (describe(before[index].outcome) === describe(after[index].outcome)) continue;
        const trace = createTrace();
        before[index].lookups.recordIn(trace);
        const isNear = (a, b) => `${a}/`.startsWith(`${b}/`) || `${b}/`.startsWith(`${a}/`);
        const traced = [...trace.files, ...trace.missing];
        assert.ok(
          [...reported].some((file) => traced.some((other) => isNear(file, other))),
          `not traced: ${where}`,
        );
      }
      before = after;
    }
  }
});

/** Where a link leads, link after link. */
function linkTargets(link) {
  const targets = [];
  for (let at = link; targets.length < 5 && fs.lstatSync(at, { throwIfNoEntry: false })?.isSymbolicLink();) {
    at = path.resolve(path.dirname(at), fs.readlinkSync(at));
    targets.push(at);
  }
  return targets;
}
