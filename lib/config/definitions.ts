import type { Features } from "./features";

/** The code of an object, from the code of its members. */
export function objectCode(members: readonly (readonly [name: string, code: string])[]): string {
  // Written plainly, this key would set the prototype.
  const propertyOf = (name: string): string => (name === "__proto__" ? '["__proto__"]' : JSON.stringify(name));
  return `({${members.map(([name, code]) => `${propertyOf(name)}:${code}`).join(",")}})`;
}

/**
 * Gives each defined object the members that other definitions add, so that both reads agree:
 *
 *     new DefinePlugin({ ENV: { A: 1 } }), new DefinePlugin({ "ENV.B": 2 })
 *     ENV.B; const env = ENV; env.B;
 */
export function completeObjects({ define, definedObjects = {} }: Features): void {
  const keys = Object.keys(define);
  for (const key of Object.keys(definedObjects).sort((a, b) => b.length - a.length)) {
    const inner = keys.filter((each) => each.startsWith(`${key}.`)).map((each) => each.slice(key.length + 1));
    const names = new Set([...definedObjects[key], ...inner.filter((name) => !name.includes("."))]);
    const members = [...names].map((name) => [name, define[`${key}.${name}`]] as const);
    if (members.every(([, code]) => code !== undefined)) define[key] = objectCode(members);
  }
}
