import type { Compiler } from "../compat/compiler";
import type { Features } from "../config/features";
import { isRegExp } from "../config/plain";
import { catalogue, checkArgument } from "./arguments";

export interface RuntimeValueOptions {
  fileDependencies?: string[];
  contextDependencies?: string[];
  missingDependencies?: string[];
  buildDependencies?: string[];
  version?: string | (() => string);
}

type Module = { resource: string };
type Compute = (context: { module: Module; key: string; readonly version: string | undefined }) => unknown;

/** A definition that is computed for each module that uses it. With `true` it is computed again in every build. */
class RuntimeValue {
  readonly options: true | RuntimeValueOptions;

  constructor(
    readonly fn: Compute,
    options: true | string[] | RuntimeValueOptions = {},
  ) {
    this.options = Array.isArray(options) ? { fileDependencies: options } : options;
  }

  compute(module: Module, key: string): unknown {
    const version = this.options === true ? undefined : this.options.version;
    return this.fn({ module, key, version: typeof version === "function" ? version() : version });
  }
}

const hasMembers = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !isRegExp(value) && !(value instanceof RuntimeValue);

/** A string is code already. */
function codeOf(value: unknown, key: string, module?: Module): string {
  if (value instanceof RuntimeValue) return codeOf(value.compute(module!, key), key, module);
  if (typeof value === "function") return `(${value})`;
  if (typeof value === "bigint") return `${value}n`;
  if (Object.is(value, -0)) return "-0";
  if (!hasMembers(value)) return value === "" ? "undefined" : String(value);
  if (Array.isArray(value)) return `[${value.map((item) => codeOf(item, key, module)).join(",")}]`;
  const members = Object.entries(value).map(([name, member]) => {
    // Written plainly, this key would set the prototype.
    const property = name === "__proto__" ? '["__proto__"]' : JSON.stringify(name);
    return `${property}:${codeOf(member, `${key}.${name}`, module)}`;
  });
  return `({${members.join(",")}})`;
}

function runtimeValuesIn(value: unknown): RuntimeValue[] {
  if (value instanceof RuntimeValue) return [value];
  return hasMembers(value) ? Object.values(value).flatMap(runtimeValuesIn) : [];
}

function define(features: Features, key: string, value: unknown): void {
  const isObject = hasMembers(value) && !Array.isArray(value);
  const computed = runtimeValuesIn(value).map(({ options }) => options);
  const earlier = features.define[key];
  if (earlier !== undefined || features.computedDefine[key]) {
    const code = computed.length > 0 || isObject ? earlier : codeOf(value, key);
    if (earlier && code !== earlier) features.notices.push(catalogue().conflictingDefinition(key, earlier, code));
  } else if (computed.length > 0) {
    features.computedDefine[key] = {
      compute: (module) => codeOf(value, key, module),
      files: computed.flatMap((options) =>
        options === true
          ? []
          : [options.fileDependencies, options.buildDependencies, options.missingDependencies].flatMap(
              (list) => list ?? [],
            ),
      ),
      // A folder or a version function can change with no file to show for it.
      cacheable: computed.every(
        (options) => options !== true && !options.contextDependencies?.length && typeof options.version !== "function",
      ),
    };
  } else {
    features.define[key] = codeOf(value, key);
  }
  if (isObject) for (const [name, member] of Object.entries(value)) define(features, `${key}.${name}`, member);
}

export class DefinePlugin {
  static runtimeValue(compute: Compute, options?: true | string[] | RuntimeValueOptions): RuntimeValue {
    return new RuntimeValue(compute, options);
  }

  constructor(readonly definitions: Record<string, unknown>) {
    checkArgument("DefinePlugin", definitions, "object");
  }

  apply({ features }: Compiler): void {
    for (const [key, value] of Object.entries(this.definitions)) define(features, key, value);
  }
}

export class EnvironmentPlugin {
  readonly keys: string[];
  readonly defaultValues: Record<string, unknown>;

  constructor(...given: (string | string[] | Record<string, unknown>)[]) {
    checkArgument("EnvironmentPlugin", given.flat(), { items: "string object" });
    const [first] = given;
    const hasDefaults = typeof first === "object" && !Array.isArray(first);
    this.defaultValues = hasDefaults ? first : {};
    this.keys = hasDefaults ? Object.keys(first) : (given.flat() as string[]);
  }

  apply({ features, hooks }: Compiler): void {
    for (const key of this.keys) {
      const value = process.env[key] ?? this.defaultValues[key];
      for (const holder of ["process.env", "import.meta.env"])
        define(features, `${holder}.${key}`, JSON.stringify(value));
      if (value !== undefined) continue;
      hooks.thisCompilation.tap("EnvironmentPlugin", (compilation) =>
        compilation.report([catalogue().missingVariable(key)]),
      );
    }
  }
}

export class ProvidePlugin {
  constructor(readonly definitions: Record<string, string | string[]>) {
    checkArgument("ProvidePlugin", definitions, { values: { items: "string", orOne: true } });
  }

  apply({ features }: Compiler): void {
    for (const [name, request] of Object.entries(this.definitions)) features.provide[name] = [request].flat();
  }
}
