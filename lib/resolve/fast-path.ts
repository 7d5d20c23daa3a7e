import type { Folder, Package } from "./folder";
import type { Folders } from "./folders";
import type { Lookups } from "./lookups";
import { exportedFile, fieldOf, mayBeReplaced } from "./package-fields";
import { isAbsolute, isRelative } from "./request-text";
import { aliasMatches, aliasMayMatch, type AliasRule, type Settings } from "./settings";

/** The request needs something that only enhanced-resolve does. */
export const UNSURE = Symbol("unsure");

/** A path, false for an empty module, or undefined when there is no such file. */
export type Answer = string | false | undefined | typeof UNSURE;

/** Aliases that lead to aliases, and main fields that lead to packages, may go round in circles. */
const MOST_DETOURS = 6;
const PACKAGE_NAME = /^(?:@[^/]*\/)?[^/]*/;

const mayBeAliased = (rules: readonly AliasRule[], path: string): boolean =>
  rules.some((rule) => rule.intricate && aliasMayMatch(rule, path));

const mayBeRestricted = (restrictions: Settings["restrictions"], path: string): boolean =>
  restrictions.some((restriction) => typeof restriction === "string" || !restriction.test(path));

/**
 * One search through cached listings. It takes enhanced-resolve's steps in the same order, at a small part of the
 * cost, and answers `UNSURE` as soon as anything unusual could bear on the result.
 */
export class FastSearch {
  private detours = 0;

  constructor(
    private readonly folders: Folders,
    private readonly settings: Settings,
    private readonly origin: Folder,
    private readonly lookups: Lookups,
    /** A query takes part in matching `exports`. */
    private readonly hasQuery: boolean,
  ) {}

  find(request: string, fullySpecified: boolean): Answer {
    const { alias, fallback, extensionAlias } = this.settings;
    const isOdd = request.includes("\\") && (this.folders.paths.sep === "/" || !isAbsolute(request));
    if (request === "" || request === "/" || request.startsWith("#") || isOdd) return UNSURE;
    const owner = this.packageOf(this.origin, request);
    if (owner === UNSURE) return UNSURE;
    const aliased = alias.length > 0 ? this.followAlias(alias, request) : null;
    let answer: Answer;
    if (aliased !== null) answer = aliased;
    else if (extensionAlias.length > 0) answer = this.withExtensionAlias(request, owner, fullySpecified);
    else answer = this.locate(request, owner, fullySpecified);
    return answer === undefined && fallback.length > 0 ? (this.followAlias(fallback, request) ?? undefined) : answer;
  }

  /** The package around a folder, provided that it is readable and replaces nothing called `name`. */
  private packageOf(folder: Folder, name: string | undefined): Package | undefined | typeof UNSURE {
    const { package: owner, lookups } = folder.scope;
    this.lookups.include(lookups);
    if (!owner) return undefined;
    const isReplaced = name !== undefined && mayBeReplaced(owner, this.settings.aliasFields, name);
    return owner.fault !== undefined || isReplaced ? UNSURE : owner;
  }

  /** Null when no alias applies. One that applies and leads nowhere ends the search. */
  private followAlias(rules: readonly AliasRule[], request: string): Answer | null {
    for (const rule of rules) {
      if (!aliasMayMatch(rule, request)) continue;
      if (rule.intricate || request.endsWith("/")) return UNSURE;
      let applied = false;
      for (const target of rule.targets) {
        if (target === false) return false;
        if (/[?#\0]|[\\/]$|^file:/i.test(target) || ++this.detours > MOST_DETOURS) return UNSURE;
        if (aliasMatches({ ...rule, name: target, exact: false }, request)) continue;
        applied = true;
        const answer = this.find(target + request.slice(rule.name.length), false);
        if (answer !== undefined) return answer;
      }
      if (applied) return undefined;
    }
    return null;
  }

  private withExtensionAlias(request: string, owner: Package | undefined, fullySpecified: boolean): Answer {
    for (const [extension, replacements] of this.settings.extensionAlias) {
      if (request.endsWith(`${extension}/`)) return UNSURE;
      if (!request.endsWith(extension)) continue;
      for (const replacement of replacements) {
        const answer = this.locate(request.slice(0, -extension.length) + replacement, owner, true);
        if (answer !== undefined) return answer;
      }
      if (!replacements.includes(extension)) return undefined;
    }
    return this.locate(request, owner, fullySpecified);
  }

  private locate(request: string, owner: Package | undefined, fullySpecified: boolean): Answer {
    if (isRelative(request)) return this.relative(this.origin, request, fullySpecified);
    if (isAbsolute(request)) return this.absolute(request, fullySpecified);
    const nearby = this.settings.preferRelative ? this.relative(this.origin, request, fullySpecified) : undefined;
    return nearby ?? this.bare(request, owner, fullySpecified);
  }

  private absolute(request: string, fullySpecified: boolean): Answer {
    const { paths } = this.folders;
    const { root } = paths.parse(request);
    if (request.startsWith("/") !== (paths.sep === "/") || request.startsWith("//")) return UNSURE;
    const rest = request.slice(root.length).replaceAll("\\", "/");
    const { roots, preferAbsolute, preferRelative } = this.settings;
    const others = request.startsWith("/") ? roots : [];
    for (const base of preferAbsolute || preferRelative ? [root, ...others] : [...others, root]) {
      const answer = this.relative(this.folders.at(base), rest, fullySpecified);
      if (answer !== undefined) return answer;
    }
    return undefined;
  }

  private bare(request: string, owner: Package | undefined, fullySpecified: boolean): Answer {
    const name = PACKAGE_NAME.exec(request)![0];
    if (/\/\.{0,2}(?:\/|$)/.test(request)) return UNSURE;
    const subpath = `.${request.slice(name.length)}`;
    const ownName = owner?.data.name;
    if (typeof ownName === "string" && `${request}/`.startsWith(`${ownName}/`) && this.exportsOf(owner!)) {
      // A package that imports itself. A file beside its folder would win or not by `fullySpecified`.
      const root = owner!.folder;
      if (ownName !== name || !root.parent || this.asFile(root.parent, root.name, false) !== undefined) return UNSURE;
      return this.inPackage(root, subpath, fullySpecified);
    }

    for (const group of this.settings.modules) {
      if (typeof group === "string") {
        const answer = this.inPackage(this.folders.at(group).walk(name), subpath, fullySpecified);
        if (answer !== undefined) return answer;
        continue;
      }
      for (let at: Folder | undefined = this.origin; at; at = at.parent) {
        for (const folderName of group) {
          const packages = at.walk(folderName);
          if (packages.parent && !packages.parent.holds(packages.name, "directory", this.lookups)) continue;
          const answer = this.inPackage(packages.walk(name), subpath, fullySpecified);
          if (answer !== undefined) return answer;
        }
      }
    }
    return undefined;
  }

  private exportsOf(owner: Package): unknown {
    return this.settings.exportsFields.map((field) => fieldOf(owner, field)).find(Boolean);
  }

  private inPackage(root: Folder, subpath: string, fullySpecified: boolean): Answer {
    const around = root.parent!;
    const single = subpath === "." ? this.asFile(around, root.name, false) : undefined;
    if (single !== undefined || !around.holds(root.name, "directory", this.lookups)) return single;
    const owner = this.packageOf(root, undefined);
    if (owner === UNSURE) return UNSURE;
    const offered = owner?.folder === root && this.exportsOf(owner);
    if (!offered) return subpath === "." ? this.asDirectory(root) : this.relative(root, subpath, fullySpecified);
    const file = this.hasQuery ? undefined : exportedFile(offered, subpath, this.settings.conditions);
    const target = file === undefined ? undefined : root.walk(file);
    return (target && this.asFile(target.parent!, target.name, true)) ?? UNSURE;
  }

  private relative(base: Folder, request: string, fullySpecified: boolean): Answer {
    const cut = request.lastIndexOf("/");
    let folder = cut < 0 || (cut === 1 && request[0] === ".") ? base : base.walk(request.slice(0, cut));
    let name = request.slice(cut + 1);
    const onlyDirectory = name === "";
    if (onlyDirectory || name === "." || name === "..") {
      const target = folder.walk(name);
      if (!target.parent) return UNSURE;
      folder = target.parent;
      name = target.name;
    }
    if (onlyDirectory && this.packageOf(folder, undefined) === UNSURE) return UNSURE;
    const file = onlyDirectory ? undefined : this.asFile(folder, name, fullySpecified);
    if (file !== undefined || fullySpecified) return file;
    return folder.holds(name, "directory", this.lookups) ? this.asDirectory(folder.child(name)) : undefined;
  }

  private asDirectory(folder: Folder): Answer {
    const owner = this.packageOf(folder, undefined);
    if (owner === UNSURE) return UNSURE;
    if (owner?.folder === folder) {
      for (const field of this.settings.mainFields) {
        const main = fieldOf(owner, field);
        if (typeof main !== "string" || main === "" || main === "." || main === "./") continue;
        if (main.includes("\\") || /(?:^|\/)\.\.?(?:\/|$)/.test(main.replace(/^\.\//, ""))) return UNSURE;
        if (++this.detours > MOST_DETOURS) return UNSURE;
        const answer = this.relative(folder, main, false);
        if (answer !== undefined) return answer;
      }
    }
    for (const name of this.settings.mainFiles) {
      const answer = this.asFile(folder, name, false);
      if (answer !== undefined) return answer;
    }
    return undefined;
  }

  private asFile(folder: Folder, name: string, fullySpecified: boolean): Answer {
    const exact = this.exactFile(folder, name);
    if (exact !== undefined || fullySpecified) return exact;
    for (const extension of this.settings.extensions) {
      const answer = this.exactFile(folder, name + extension);
      if (answer !== undefined) return answer;
    }
    return undefined;
  }

  private exactFile(folder: Folder, name: string): Answer {
    const { alias, symlinks, restrictions } = this.settings;
    if (this.packageOf(folder, name) === UNSURE) return UNSURE;
    if (alias.length > 0 && mayBeAliased(alias, folder.prefix + name)) return UNSURE;
    if (!folder.holds(name, "file", this.lookups) || folder.isMiscased(this.origin)) return undefined;
    let path = folder.pathOfFile(name);
    this.lookups.note("found", path);
    const isLink = folder.listing?.get(name) === "symlink";
    if (symlinks && (isLink || folder.real.folder !== folder)) {
      const { folder: real, lookups: links } = isLink ? folder.child(name).real : folder.real;
      if (!real) return UNSURE;
      path = isLink ? real.path : real.pathOfFile(name);
      this.lookups.include(links);
      this.lookups.note("found", path);
    }
    return restrictions.length > 0 && mayBeRestricted(restrictions, path) ? UNSURE : path;
  }
}
