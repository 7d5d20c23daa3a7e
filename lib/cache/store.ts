/**
 * Results that outlive the process. A key must name everything that its value was computed from, and hold no
 * absolute path. Values are plain data, as for `structuredClone`. An entry may vanish at any time.
 */
export interface Store {
  get<Value>(key: string): Value | undefined;
  put(key: string, value: unknown): void;
}
