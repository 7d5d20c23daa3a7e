import type { LabeledStatement } from "acorn";
import { declareHoisted, declareLexical } from "./declarations";
import { evaluateString } from "./evaluate";
import type { Walker } from "./walker";

/** With `LabeledModulesPlugin`, `require: "./x"` imports and `exports: var x` exports. */
export function visitLabeled(walker: Walker, node: LabeledStatement): void {
  const { label, body } = node;
  if (!walker.options.labeledModules || walker.isModule) return walker.visit(body);
  const text =
    label.name === "require" && body.type === "ExpressionStatement" && evaluateString(walker, body.expression);
  if (text) {
    walker.edit(node.start, node.end, {
      kind: "labeled-require",
      request: walker.request(text, "require", "commonjs", body),
    });
    return;
  }
  const names = new Set<string>();
  if (label.name === "exports") {
    declareHoisted(body, false, (name) => names.add(name));
    declareLexical(body, (name) => names.add(name));
  }
  if (names.size > 0) walker.remove(node.start, body.start);
  walker.visit(body);
  for (const name of names) {
    walker.insert(node.end, `;__webpack_exports__.${name} = ${name};`);
    walker.commonJs.labels.push(name);
    walker.commonJs.escape();
  }
}
