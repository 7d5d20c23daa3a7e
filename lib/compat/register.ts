import { aliasWebpack } from "./alias";

aliasWebpack({ esm: true });
