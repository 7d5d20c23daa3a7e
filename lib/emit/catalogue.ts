type Catalogue = typeof import("../diagnostics/catalogue/output");

/** The messages about output, which most builds never load. */
export const catalogue = (): Catalogue => require("../diagnostics/catalogue/output") as Catalogue;
