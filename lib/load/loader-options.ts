type LoaderOptions = Record<string, unknown>;

/** The options that have passed each schema. A rule's options are the same object for every module. */
const validated = new WeakMap<object, WeakSet<object>>();
const NO_OPTIONS = {};

function parseQuery(query: string): LoaderOptions {
  if (!query.startsWith("{") || !query.endsWith("}")) {
    return (require("node:querystring") as typeof import("node:querystring")).parse(query, "&", "=", { maxKeys: 0 });
  }
  try {
    return (require("json5") as typeof import("json5")).parse(query);
  } catch (error) {
    throw new Error(`The options ${query} are not valid JSON: ${(error as Error).message}`, { cause: error });
  }
}

/** What `this.getOptions(schema)` gives. */
export function optionsOf(given: unknown, schema?: { readonly title?: string }): LoaderOptions {
  const options = typeof given === "string" ? parseQuery(given) : ((given ?? {}) as LoaderOptions);
  if (!schema) return options;
  const known = given ? options : NO_OPTIONS;
  // Loading the validator takes longer than many builds, and no options at all break only a schema that asks for some.
  const asksForSome = ["required", "minProperties", "anyOf", "oneOf", "allOf", "$ref"].some((key) => key in schema);
  if (validated.get(schema)?.has(known) || (!given && !asksForSome)) return options;
  const [, name = "Loader", baseDataPath = "options"] = /^(.+) (.+)$/.exec(schema.title ?? "") ?? [];
  (require("schema-utils") as typeof import("schema-utils")).validate(schema, options, { name, baseDataPath });
  validated.set(schema, (validated.get(schema) ?? new WeakSet()).add(known));
  return options;
}
