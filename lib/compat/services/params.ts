import type { Compiler } from "../compiler";
import type { ContextModuleFactory, NormalModuleFactory } from "./module-factories";

const factories = (): typeof import("./module-factories") => require("./module-factories");

/** The second argument of the `compilation` hooks. A factory exists once a plugin has asked for it. */
export class CompilationParams {
  openNormalFactory: NormalModuleFactory | undefined;
  openContextFactory: ContextModuleFactory | undefined;

  constructor(private readonly compiler: Compiler) {}

  get normalModuleFactory(): NormalModuleFactory {
    return (this.openNormalFactory ??= new (factories().NormalModuleFactory)(this.compiler));
  }

  get contextModuleFactory(): ContextModuleFactory {
    return (this.openContextFactory ??= new (factories().ContextModuleFactory)(this.compiler));
  }
}
