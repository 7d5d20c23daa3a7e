import type { Recipe } from "../load/types";
import type { Request } from "../scan/requests";
import type { Node } from "./node";

/** Where the requests from one folder have led, for importers with these `resolve` options. */
export class Leads {
  private readonly imported = new Map<string, Node>();
  private readonly required = new Map<string, Node>();

  constructor(readonly resolve: Recipe["resolve"]) {}

  /** By the text of a request. Undefined for one that has more to it than its text. */
  like({ dependencyType, context, attributes }: Request): Map<string, Node> | undefined {
    if (context !== undefined || attributes !== undefined) return undefined;
    return dependencyType === "esm" ? this.imported : dependencyType === "commonjs" ? this.required : undefined;
  }
}

/**
 * The files of a folder mostly ask for the same modules. Where nothing can tell those files apart, the first answer
 * serves them all, without another way through the externals, the resolver and the rules.
 */
export class Neighbours {
  private readonly byFolder = new Map<string, Leads>();

  leadsFrom(directory: string, { resolve }: Recipe): Leads | undefined {
    let leads = this.byFolder.get(directory);
    if (!leads) this.byFolder.set(directory, (leads = new Leads(resolve)));
    return leads.resolve === resolve ? leads : undefined;
  }
}
