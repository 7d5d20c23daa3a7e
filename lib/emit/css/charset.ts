export const CHARSET_RULE = '@charset "UTF-8";\n';

/** Without the rule, a browser reads a sheet in the encoding of its page, which may be Windows-1252. */
export const needsCharset = (css: string): boolean => /[\u0080-\uffff]/.test(css);
