/** What a person calls a loader: its package, or else its file. */
export function loaderName(path: string): string {
  const forward = path.replaceAll("\\", "/");
  return /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(forward)?.[1] ?? forward.slice(forward.lastIndexOf("/") + 1);
}
