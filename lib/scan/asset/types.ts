/** The file side of an asset module. */
export interface Asset {
  readonly size: number;
}
