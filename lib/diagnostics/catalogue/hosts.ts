import type { Problem } from "../diagnostic";

const error = (code: string, message: string, remedy: string): Problem => ({
  severity: "error",
  code,
  message,
  remedy,
});

export const notVinyl = (found: string): Problem =>
  error("not-vinyl", `pack() takes Vinyl files, and was given ${found}.`, "Pipe gulp.src() into it.");

export const sameEntryName = (name: string, first: string, second: string): Problem =>
  error(
    "same-entry-name",
    `${first} and ${second} would both become the bundle "${name}".`,
    'Keep their folders with gulp.src(globs, { base: "." }), name them with vinyl-named, or set output.filename to a plain name to put them in one bundle.',
  );

export const nothingPiped = (): Problem => ({
  severity: "warning",
  code: "nothing-piped",
  message: "No files were piped in and the configuration has no `entry`, so there is nothing to build.",
  remedy: "Check the globs given to gulp.src().",
});

const USE_GULP_WATCH =
  "To repeat those steps on each edit, run the whole task under gulp.watch() in place of `watch: true`.";

export const pipedFileEdited = (file: string): Problem => ({
  severity: "warning",
  code: "piped-file-edited",
  message: `${file} changed on disk and is now read from there, without the steps that came before pack().`,
  remedy: USE_GULP_WATCH,
});

export const pipedOriginEdited = (origin: string, file: string): Problem => ({
  severity: "warning",
  code: "piped-origin-edited",
  message: `${origin} changed, but the bundle does not have the edit: the steps before pack() made ${file} from it, and they run only once.`,
  remedy: USE_GULP_WATCH,
});

export const cleanNeedsPath = (): Problem => ({
  severity: "warning",
  code: "clean-needs-path",
  message: "output.clean removed nothing, because pack() cannot see where gulp.dest() writes.",
  remedy: "Set output.path to that folder.",
});

export const badGruntTarget = (target: string): Problem =>
  error(
    "bad-grunt-target",
    `The target "${target}" is not a configuration.`,
    'Give an object, an array, a function, a promise, or { config: "path" }.',
  );

export const noGruntSources = (patterns: string): Problem =>
  error("no-grunt-sources", `No file matches ${patterns}.`, "Check `src`, and `cwd` if the target uses `expand`.");

export const sameGruntDestination = (destination: string): Problem =>
  error(
    "same-grunt-destination",
    `Two lists of files have the destination ${destination}.`,
    "Give each its own `dest`, or join them into one `src` list.",
  );

export const destinationWithoutSources = (destination: string): Problem =>
  error("destination-without-sources", `The destination ${destination} has no \`src\`.`, "Add the files to bundle.");

export const badCall = (message: string, nearest?: string): Problem =>
  error("bad-call", message, `${nearest ? `Did you mean ${nearest}? ` : ""}Run vinyl-pack --help for the options.`);

export const unknownConfigName = (name: string, names: readonly string[]): Problem =>
  error(
    "unknown-config-name",
    `No configuration is named "${name}".`,
    names.length > 0 ? `The names are: ${names.join(", ")}.` : "Give the configuration a `name`.",
  );

export const outputIsSource = (file: string): Problem =>
  error(
    "output-is-source",
    `The output would replace ${file}, which the build reads. Nothing was written.`,
    "Name another folder or file with -o.",
  );

export const outputMayBeSource = (file: string): Problem =>
  error(
    "output-may-be-source",
    `The last file on the command line names the output, but ${file} exists and may be a source file. It was left as it is.`,
    `To replace it, delete it or write -o ${file}. To bundle it too, name another output with -o.`,
  );

export const alreadyExists = (file: string): Problem =>
  error("already-exists", `${file} already exists, and was left as it is.`, "Move it away to have a new one written.");

export const includeMissing = (name: string): Problem =>
  error(
    "include-missing",
    `--include ${name} is neither a file nor a package.`,
    "Check the path, or install the package.",
  );

export const mochaMissing = (folder: string): Problem =>
  error("mocha-missing", `Mocha is not installed in ${folder}.`, "Run: npm install --save-dev mocha");

export const mochaUnsupported = (version: string): Problem =>
  error(
    "mocha-unsupported",
    `The options of Mocha ${version} cannot be read.`,
    "Install a version from 9 to 12: npm install --save-dev mocha@12",
  );
