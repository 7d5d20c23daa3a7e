/** The webpack release whose API this is. Loaders and plugins choose their code paths by it. */
export const WEBPACK_VERSION = "5.114.0";

export const ownVersion = (): string => require("../../../package.json").version;
