/** The stages of `processAssets`. `Compilation` inherits them as static members. */
export class Stages {
  static readonly PROCESS_ASSETS_STAGE_ADDITIONAL = -2000;
  static readonly PROCESS_ASSETS_STAGE_PRE_PROCESS = -1000;
  static readonly PROCESS_ASSETS_STAGE_DERIVED = -200;
  static readonly PROCESS_ASSETS_STAGE_ADDITIONS = -100;
  static readonly PROCESS_ASSETS_STAGE_OPTIMIZE = 100;
  static readonly PROCESS_ASSETS_STAGE_OPTIMIZE_COUNT = 200;
  static readonly PROCESS_ASSETS_STAGE_OPTIMIZE_COMPATIBILITY = 300;
  static readonly PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE = 400;
  static readonly PROCESS_ASSETS_STAGE_DEV_TOOLING = 500;
  static readonly PROCESS_ASSETS_STAGE_OPTIMIZE_INLINE = 700;
  static readonly PROCESS_ASSETS_STAGE_SUMMARIZE = 1000;
  static readonly PROCESS_ASSETS_STAGE_OPTIMIZE_HASH = 2500;
  static readonly PROCESS_ASSETS_STAGE_OPTIMIZE_TRANSFER = 3000;
  static readonly PROCESS_ASSETS_STAGE_ANALYSE = 4000;
  static readonly PROCESS_ASSETS_STAGE_REPORT = 5000;
}
