/** The CSS side of a module. */
export interface Stylesheet {
  readonly text: string;
}
