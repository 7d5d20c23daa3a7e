import type { Problem } from "../diagnostic";
import { POLYFILLS } from "./polyfills";

const quote = (request: string): string => `'${request.replaceAll("\0", "")}'`;

export const packageNameOf = (request: string): string => /^(?:@[^/]*\/)?[^/?#]*/.exec(request)![0];

export const moduleNotFound = (request: string, directory: string, remedy: string, reason?: string): Problem => ({
  severity: "error",
  code: "module-not-found",
  message: `Module not found: Can't resolve ${quote(request)} in ${quote(directory)}${reason ? `\n${reason}` : ""}`,
  remedy,
});

export const loaderNotFound = (name: string, directory: string, remedy: string, reason?: string): Problem => ({
  severity: "error",
  code: "loader-not-found",
  message: `Loader not found: Can't resolve ${quote(name)} in ${quote(directory)}${reason ? `\n${reason}` : ""}`,
  remedy,
});

export const SUGGESTIONS = {
  case: (request: string) =>
    `The letter case differs from the real name: write ${quote(request)}. ` +
    "Some disks let this pass, and the build would then break on another machine.",
  "fully-specified": (request: string) =>
    `Did you mean ${quote(request)}? A strict ES module (.mjs, or "type": "module") must name the whole file. ` +
    "To lift that, add the rule { test: /\\.m?js$/, resolve: { fullySpecified: false } }.",
  extension: (request: string) =>
    `Did you mean ${quote(request)}? Write the extension out, or add it to resolve.extensions.`,
  relative: (request: string) =>
    `Did you mean ${quote(request)}? Without './' a request names a package, unless resolve.preferRelative is set.`,
  nearest: (request: string) => `Did you mean ${quote(request)}?`,
};

export const CHECK_THE_PATH = "Check the path, or create the file.";
export const CHECK_THE_URL = "Check the path. If it starts with the name of a package, install that.";
export const SERVER_ROOT =
  "A leading / stands for the project's folder, or for those in resolve.roots. To leave the address to the browser, " +
  "put /* webpackIgnore: true */ before it, or turn off `url` in module.parser.css or in css-loader's options.";
export const addAlias = (name: string): string =>
  `${quote(name)} is no package. Give it a folder in resolve.alias, or in the "paths" of tsconfig.json.`;
export const CHECK_THE_PACKAGE = "Ask for a path that the package offers, or mend the package.json named above.";
export const CHECK_THE_IMPORTS = 'Add it to "imports" in the nearest package.json.';

export const checkTheAlias = (name: string, targets: readonly unknown[]): string =>
  `The alias ${quote(name)} leads to ${targets.map((target) => quote(String(target))).join(" or ")}, where there is no such file.`;

export const lookInsidePackage = (name: string): string =>
  `The package ${name} is installed, but has no such file. Check the path, and whether the package needs building.`;

export const installPackage = (name: string, forDevelopment = false): string =>
  `Install it (npm install ${forDevelopment ? "--save-dev " : ""}${name}), or check the spelling.`;

export function replaceNodeModule(name: string): string {
  const polyfill = Object.hasOwn(POLYFILLS, name) && POLYFILLS[name];
  const start = `${quote(name)} is built into Node.js, and this build's target does not have it.`;
  const without = `resolve.fallback: { "${name}": false }`;
  if (!polyfill) return `${start} Set target: "node" if it runs there, or make it an empty module with ${without}.`;
  // The slash keeps require.resolve from answering with Node's own module.
  const request = Object.hasOwn(POLYFILLS, polyfill) ? `${polyfill}/` : polyfill;
  return (
    `${start} Run npm install ${packageNameOf(polyfill)} and add ` +
    `resolve.fallback: { "${name}": require.resolve("${request}") }, or make it an empty module with ${without}.`
  );
}

export const unknownScheme = (request: string, scheme: string): Problem => ({
  severity: "error",
  code: "unknown-scheme",
  message: `Can't read ${quote(request.slice(0, 200))}: only data: and file: URIs can be bundled, not ${scheme}:.`,
  remedy: "Save the file in the project, point resolve.alias at one, or leave it to run time with `externals`.",
});

export const invalidUri = (request: string, reason: string): Problem => ({
  severity: "error",
  code: "invalid-uri",
  message: `${quote(request.slice(0, 200))} is not a valid URI: ${reason}`,
  remedy: "Write data:TYPE,TEXT or data:TYPE;base64,BYTES, or file:///absolute/path.",
});

export const emptyRequest = (): Problem => ({
  severity: "error",
  code: "module-not-found",
  message: "Module not found: the request is empty.",
  remedy: "Name a file or a package.",
});

export const brokenPackage = (path: string, fault: string): Problem => ({
  severity: "error",
  code: "broken-package",
  message: `${path} cannot be read: ${fault}`,
  remedy: "Mend that file, or install the package again.",
});
