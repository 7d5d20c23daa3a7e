import type { Compilation } from "../compilation";
import type { StatsModule } from "./graph";
import { statsJson } from "./json";
import { statsLogging } from "./logging";
import type { StatsSettings } from "./options";
import { counted, formatSize, type Paints, statsText } from "./text";

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function moduleLines(
  { name, size, id, providedExports, usedExports, reasons = [] }: StatsModule,
  paints: Paints,
): string[] {
  const notes = [
    providedExports?.length > 0 && `exports: ${providedExports.join(", ")}`,
    Array.isArray(usedExports) && `used: ${usedExports.join(", ") || "none"}`,
    ...reasons.map((reason: any) =>
      [reason.type, reason.userRequest, reason.moduleName, reason.loc].filter(Boolean).join(" "),
    ),
  ];
  const label = id === undefined || id === null || id === name ? "" : ` [${id}]`;
  return [`${paints.bold(name)}${label} ${formatSize(size)}`, ...indented(notes.filter(Boolean).map(paints.dim))];
}

/** The lines of `toString` that are off by default: entrypoints, chunks, modules, logs and child compilations. */
export function detailLines(compilation: Compilation, settings: StatsSettings, paints: Paints): string[] {
  const quiet = { errors: false, warnings: false, errorsCount: false, warningsCount: false };
  const json = statsJson(compilation, { ...settings, ...quiet, assets: false, children: false });
  const lines = json.publicPath === undefined ? [] : [`Public path: ${json.publicPath}`];
  for (const [name, group] of Object.entries({ ...json.namedChunkGroups, ...json.entrypoints })) {
    const kind = json.entrypoints && name in json.entrypoints ? "Entrypoint" : "Chunk group";
    const files = group.assets.map((asset) => asset.name).join(" ");
    lines.push(`${kind} ${paints.bold(name)} ${formatSize(group.assetsSize)} = ${files}`);
  }
  for (const { id, names, files, size, modules = [] } of json.chunks ?? []) {
    lines.push(`Chunk ${paints.bold(names[0] ?? String(id))} ${formatSize(size)} = ${files.join(" ")}`);
    for (const module of modules) lines.push(...indented(moduleLines(module, paints)));
  }
  for (const module of json.modules ?? []) lines.push(...moduleLines(module, paints));
  if (json.filteredModules) lines.push(counted(json.filteredModules, "more module"));
  for (const [origin, { entries }] of Object.entries(statsLogging(compilation, settings))) {
    lines.push(paints.bold(`LOG from ${origin}`), ...indented(entries.flatMap(({ message }) => message.split("\n"))));
  }
  for (const child of settings.children ? compilation.children : []) {
    lines.push(`Child ${child.name}:`, ...indented(statsText(child, { ...settings, ...quiet }).split("\n")));
  }
  return lines;
}
