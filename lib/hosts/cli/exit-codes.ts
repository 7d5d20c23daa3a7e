export const SUCCESS = 0;
export const BUILD_FAILED = 1;
/** The command line or the configuration is wrong. */
export const BAD_CALL = 2;
