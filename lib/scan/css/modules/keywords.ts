const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** Never a name that an author chose. */
export const RESERVED = words("inherit initial unset revert revert-layer default none auto important");

export const ANIMATION_KEYWORDS = words(`normal reverse alternate alternate-reverse forwards backwards both infinite
  paused running ease ease-in ease-out ease-in-out linear step-start step-end`);

export const GRID_KEYWORDS = words("span subgrid masonry dense auto-flow auto-fill auto-fit min-content max-content");

export const QUERY_KEYWORDS = words("and or not");

export const TRANSITION_KEYWORDS = words("root match-element normal contain nearest");

/** The counters that a browser keeps by itself. */
export const COUNTER_KEYWORDS = words("list-item page pages");
