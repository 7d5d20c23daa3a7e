/** The error of an optional external that is not there, like the one that Node's `require` throws. */
export function externalNotFound(request: string): Error {
  var error: Error & { code?: string } = new Error("Cannot find module '" + request + "'");
  error.code = "MODULE_NOT_FOUND";
  return error;
}

/** Gives a global that a script tag defines, adding the tag unless the global is there already. */
export function loadExternalScript(
  url: string,
  name: string,
  read: () => unknown,
  loadScript: (url: string, done: (event: Event) => void, key: string) => void,
): Promise<unknown> {
  return new Promise<void>(function (resolve, reject) {
    if (read() !== undefined) return resolve();
    loadScript(
      url,
      function (event) {
        if (read() !== undefined) return resolve();
        var type = event && (event.type === "load" ? "missing" : event.type);
        var error: Error & { type?: string; request?: string } = new Error(
          "Loading script failed.\n(" + type + ": " + url + ")",
        );
        error.name = "ScriptExternalLoadError";
        error.type = type;
        error.request = url;
        reject(error);
      },
      name,
    );
  }).then(read);
}
