import { TRANSPILERS, type LoaderContext } from "./loader-context";

/** The built-in TypeScript and JSX step as a loader, for when `enforce: "post"` loaders must come after it. */
function transpileLoader(this: LoaderContext, text: string, map: unknown): void {
  const result = TRANSPILERS.get(this)!(text, map);
  this.callback(null, result.text, result.map);
}

export = transpileLoader;
