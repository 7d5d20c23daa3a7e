import type { RuntimeFeature } from "../features";
import type { Runtime } from "../runtime";
import { amdDefine } from "./amd";
import { asyncModule } from "./async-module";
import { esModule, missingModule, nodeModule, peek, promise } from "./module-objects";
import { defaultGetter, defineExports, exportStar, hasOwn, markNamespace, toNamespace } from "./namespaces";

export interface ModuleHelper {
  readonly install: (runtime: Runtime) => void;
  readonly needs: readonly RuntimeFeature[];
}

/** The parts of the runtime that give modules their semantics. */
export const MODULE_HELPERS: Partial<Record<RuntimeFeature, ModuleHelper>> = {
  hasOwn: { install: hasOwn, needs: [] },
  defineExports: { install: defineExports, needs: ["hasOwn"] },
  markNamespace: { install: markNamespace, needs: [] },
  defaultGetter: { install: defaultGetter, needs: [] },
  toNamespace: { install: toNamespace, needs: ["defineExports", "markNamespace"] },
  exportStar: { install: exportStar, needs: ["defineExports"] },
  asyncModule: { install: asyncModule, needs: [] },
  missingModule: { install: missingModule, needs: [] },
  peek: { install: peek, needs: ["cache"] },
  promise: { install: promise, needs: [] },
  nodeModule: { install: nodeModule, needs: [] },
  esModule: { install: esModule, needs: [] },
  amdDefine: { install: amdDefine, needs: ["require", "amdOptions"] },
};
