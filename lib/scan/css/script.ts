import * as styleRuntime from "../../runtime/css/style";
import type { Request } from "../requests";
import { wrapperOf } from "./conditions";
import { exportNamesOf } from "./export-names";
import type { SheetSettings } from "./settings";
import type { Part, Stylesheet } from "./types";

export interface Script {
  readonly source: string;
  /** What the script's own requests stand for, by the placeholder that it has in their place. */
  readonly requests: ReadonlyMap<string, Request>;
}

const quote = JSON.stringify;

/** The devtool makes maps, and allows a browser to have the sources. */
const showsSources = (devtool: string | false): boolean =>
  /^(?!.*(?:hidden|nosources)).*source-map/.test(devtool || "");

/** Writes the JavaScript side of a stylesheet. */
class ScriptWriter {
  readonly requests = new Map<string, Request>();
  private readonly lines: string[] = [];
  private readonly variables = new Map<string, string>();
  private readonly isEsModule: boolean;

  constructor(
    private readonly sheet: Stylesheet,
    private readonly sheetRequests: readonly Request[],
    private readonly settings: SheetSettings,
  ) {
    const isInner = settings.exportType === "names" || settings.exportType === "text-part";
    this.isEsModule = isInner || settings.generator.esModule !== false;
  }

  /** A variable for an export of the module that a request leads to. */
  private use(request: Request, name: string | undefined, isCommonJs = false): string {
    const key = `${request.request} ${quote(request.attributes)} ${name}`;
    let variable = this.variables.get(key);
    if (variable) return variable;
    variable = `imported${this.variables.size}`;
    this.variables.set(key, variable);
    this.requests.set(`./${variable}`, request);
    const from = quote(`./${variable}`);
    if (this.isEsModule && !isCommonJs) {
      this.lines.push(
        name === undefined ? `import ${from};` : `import { ${quote(name)} as ${variable} } from ${from};`,
      );
    } else this.lines.push(`var ${variable} = require(${from})${name === undefined ? "" : `[${quote(name)}]`};`);
    return variable;
  }

  private expressionOf(parts: readonly Part[]): string {
    const terms: string[] = [];
    let text = "";
    for (const part of parts) {
      if (typeof part === "string") {
        text += part;
        continue;
      }
      if (text) terms.push(quote(text));
      text = "";
      if (part.kind === "public-path") terms.push("__webpack_public_path__");
      else if (part.kind === "url") {
        terms.push(`(${styleRuntime.toCssUrl})(${this.use(this.sheetRequests[part.request], undefined, true)})`);
      } else
        terms.push(
          `${this.use({ ...this.sheetRequests[part.request], attributes: { exportType: "names" } }, part.name)}()`,
        );
    }
    return [...terms, ...(text || terms.length === 0 ? [quote(text)] : [])].join(" + ");
  }

  private bodyExpression(): string {
    const { text, edits, conditions } = this.sheet;
    const [before, after] = wrapperOf(conditions);
    let parts: Part[] = [before];
    let copied = 0;
    for (const edit of edits) {
      parts.push(text.slice(copied, edit.start), ...edit.parts);
      copied = edit.end;
    }
    parts.push(text.slice(copied), after && "\n", after);
    if (this.settings.options.optimization.minimize) {
      parts = (require("./compact") as typeof import("./compact")).compactParts(parts);
    } else if (this.settings.exportType === "style" && showsSources(this.settings.options.devtool)) {
      const prefix = this.sheet.hoisted.map((rule) => `${rule}\n`).join("") + before;
      parts.push(
        (require("./inline-map") as typeof import("./inline-map")).inlineMapOf(this.sheet, prefix, this.settings),
      );
    }
    return this.expressionOf(parts);
  }

  /** Writes what the export type does with the CSS, and gives the default export if that makes one. */
  private writeCss(): string | undefined {
    const { exportType, exportsOnly } = this.settings;
    if (exportsOnly || exportType === "link") return undefined;
    const imports = this.sheetRequests.filter(({ kind }) => kind !== "css-url");
    const hoisted = quote(this.sheet.hoisted.map((rule) => `${rule}\n`).join(""));
    if (exportType === "style") {
      for (const request of imports) this.use(request, undefined);
      const css = `${hoisted} + ${this.bodyExpression()}`;
      const hot = this.isEsModule ? "import.meta.webpackHot" : "module.hot";
      const names = quote(quote([...this.sheet.exports]));
      this.lines.push(`(${styleRuntime.injectStyle})(${css}, __webpack_require__.nc, ${hot}, ${names});`);
      return undefined;
    }
    const inner = imports.map((request) => this.use(request, "default"));
    const head = [hoisted, ...inner.map((variable) => `${variable}[0]`)].join(" + ");
    const body = [...inner.map((variable) => `${variable}[1] + "\\n"`), this.bodyExpression()].join(" + ");
    if (exportType === "text-part") return `[${head}, ${body}]`;
    return exportType === "text" ? `${head} + ${body}` : `(${styleRuntime.toStyleSheet})(${head} + ${body})`;
  }

  /** Each name is a function, so that two files may compose from each other whichever runs first. */
  private writeNames(): string {
    for (const [index, [name, parts]] of [...this.sheet.exports].entries()) {
      const own = `value${index}`;
      const value = this.expressionOf(parts);
      // Classes that compose each other in a ring end where they began.
      const guarded = `if (${own}.busy) return ""; ${own}.busy = true; var value = ${value}; ${own}.busy = false; return value;`;
      const body = parts.every((part) => typeof part === "string") ? `return ${value};` : guarded;
      this.lines.push(`function ${own}() { ${body} }`, `export { ${own} as ${quote(name)} };`);
    }
    return this.lines.join("\n");
  }

  write(): string {
    if (this.settings.exportType === "names") return this.writeNames();
    const { parser, generator, exportType, mode } = this.settings;
    const main = this.writeCss();
    const values = new Map<string, string>();
    for (const [name, parts] of exportType === "text-part" ? [] : this.sheet.exports) {
      const expression = this.expressionOf(parts);
      for (const exported of exportNamesOf(name, generator.exportsConvention)) {
        // A name as it is written wins over another name's camel-case twin.
        if (exported === name || !values.has(exported)) values.set(exported, expression);
      }
    }
    if (main) values.set("default", main);

    const members = [...values].map(
      ([name, value]) => `  ${name === "__proto__" ? '["__proto__"]' : quote(name)}: ${value}`,
    );
    const object = `{\n${members.join(",\n")}\n}`;
    if (!this.isEsModule) {
      if (main || mode || values.size > 0)
        this.lines.push(`module.exports = ${main && values.size === 1 ? main : object};`);
    } else if (parser.namedExports === false && !main) {
      if (mode || values.size > 0) this.lines.push(`export default ${object};`);
    } else {
      for (const [index, [name, value]] of [...values].entries()) {
        this.lines.push(`var value${index} = ${value};`, `export { value${index} as ${quote(name)} };`);
      }
    }
    return this.lines.join("\n");
  }
}

/** Empty for a plain sheet that goes into a CSS file. */
export function scriptOf(sheet: Stylesheet, requests: readonly Request[], settings: SheetSettings): Script {
  const writer = new ScriptWriter(sheet, requests, settings);
  return { source: writer.write(), requests: writer.requests };
}
