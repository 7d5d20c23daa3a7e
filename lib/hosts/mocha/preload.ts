// Mocha's process and each of its workers `--require` this file. It makes Mocha take each spec from the bundle while
// still knowing it by its own path, which leaves everything else that Mocha does as it is.
import type { EventEmitter } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { type Plan, PLAN_VARIABLE, type Report } from "./protocol";

interface Runnable {
  readonly file?: string;
  readonly type?: string;
  readonly parent?: Suite;
}

interface Suite extends EventEmitter, Runnable {
  readonly root: boolean;
  suites: Suite[];
  tests: Runnable[];
  getHooks(name: string): unknown[];
  hasOnly(): boolean;
}

interface Mocha {
  files: string[];
  readonly suite: Suite;
  readonly options: { readonly bail?: boolean; readonly parallel?: boolean };
  readonly isWorker: boolean;
  lazyLoadFiles(enable: boolean): unknown;
  rootHooks(hooks: unknown): unknown;
  loadFilesAsync(): Promise<void>;
  run(...args: unknown[]): EventEmitter;
}

const HOOKS = ["beforeAll", "beforeEach", "afterEach", "afterAll"];

const plan = JSON.parse(fs.readFileSync(process.env[PLAN_VARIABLE]!, "utf8")) as Plan;
const exported = require(plan.mocha) as { default?: { prototype: Mocha }; prototype: Mocha };
const { prototype } = exported.default ?? exported;
const indices = new Map(plan.table.map((file, index) => [file, index]));
const selected = plan.selected && new Set(plan.selected);
const isSelected = ({ file }: Runnable): boolean =>
  !selected || !file || selected.has(file) || plan.includes.includes(file);
const setUpFiles: string[] = [];

process.setSourceMapsEnabled(true);

async function load(mocha: Mocha, file: string): Promise<{ mochaHooks?: unknown } | undefined> {
  const { suite } = mocha;
  const countHooks = (): number => HOOKS.flatMap((name) => suite.getHooks(name)).length;
  const countTests = (): number => suite.suites.length + suite.tests.length;
  const [hooks, tests] = [countHooks(), countTests()];
  const index = indices.get(file);
  if (index === undefined) throw new Error(`${file} appeared after the specs were bundled. Run them again.`);
  suite.emit("pre-require", globalThis, file, mocha);
  const exports = await (require(plan.bundle) as (() => object | undefined)[])[index]();
  suite.emit("require", exports, file, mocha);
  suite.emit("post-require", globalThis, file, mocha);
  if (countHooks() > hooks || countTests() === tests) setUpFiles.push(file);
  return exports;
}

prototype.loadFilesAsync = async function () {
  this.lazyLoadFiles(true);
  for (const file of plan.includes) {
    const hooks = (await load(this, file))?.mochaHooks;
    if (hooks) this.rootHooks(typeof hooks === "function" ? await hooks() : hooks);
  }
  for (const file of this.files.map((each) => path.resolve(each))) {
    if (isSelected({ file }) || plan.setUpFiles.includes(file)) await load(this, file);
  }
  if (this.suite.hasOnly()) return;
  this.suite.suites = this.suite.suites.filter(isSelected);
  this.suite.tests = this.suite.tests.filter(isSelected);
};

const { run } = prototype;
prototype.run = function (...args) {
  if (this.isWorker) return run.apply(this, args);
  if (this.options.parallel) this.files = this.files.filter((file) => isSelected({ file }));
  const failed = new Set<string>();
  // `.only`, a failed root hook and `--bail` all leave tests unrun.
  let isComplete = !this.suite.hasOnly();
  return run
    .apply(this, args)
    .on("fail", ({ file, type, parent }: Runnable) => {
      if (!file || this.options.bail || (type === "hook" && parent?.root)) isComplete = false;
      else failed.add(file);
    })
    .prependOnceListener("end", () => {
      const report: Report = { failed: isComplete ? [...failed] : undefined, setUpFiles };
      fs.writeFileSync(plan.report, JSON.stringify(report));
    });
};
