/** What the last token allows to come next. */
export const enum Last {
  /** A statement starts. */
  Start,
  /** An operand has ended. */
  Value,
  /** The same, with a `)` that may end parameters. */
  Paren,
  /** The head of an `if`, `for`, `while`, `switch` or `catch` has ended. */
  Head,
  /** Any `}`. */
  Brace,
  /** `else`, `do`, `try`, `catch`, `finally`, or the `:` of a label or a case. */
  Clause,
  /** An expression follows, which cannot be a pattern. */
  Operator,
  /** The same, if it is on this line. */
  Restricted,
  New,
  Arrow,
  /** `(`, `[`, `...`, or the `:` of a property: an expression or a pattern follows. */
  Opening,
  Comma,
  /** The `{` of an object. */
  ObjectStart,
  Dot,
  /** `var`, `let` or `const`. */
  Variable,
  /** Anything else, after which no import may be taken for read. */
  Other,
}

export const enum Kind {
  /** Statements: a block, a function's body or the module. */
  Block,
  /** An object or an object pattern. */
  Object,
  Class,
  /** Arguments or parameters. */
  List,
  /** Parentheses where an operand starts: a grouping, or an arrow function's parameters. */
  Group,
  Head,
  ForHead,
  /** The head of a `while` that may end a `do`. */
  LoopHead,
  CatchHead,
  /** An array or an array pattern. */
  Array,
  Index,
  Template,
}

/** An open bracket. */
export class Frame {
  kind = Kind.Block;
  /** It is inside a function's braces, and inside something with a `this` of its own. */
  inFunction = false;
  ownsThis = false;
  /** It holds an import's name, which would be declared if the bracket turned out to be parameters or a pattern. */
  holdsName = false;
  /** It is the block of an `if` that a definition makes true. */
  isCertain = false;
  /** It directly follows `new`, or a parenthesis that does. */
  afterNew = false;
  /** The `?` that wait for their `:`, and the `class` that wait for their body. */
  questions = 0;
  classes = 0;
  /** No tree is deeper here than `depth`, which starts at `base` again with each statement or item. */
  base = 0;
  depth = 0;

  /** Frames are reused, as there is one for every bracket. */
  open(kind: Kind, outer: Frame, last: Last): this {
    this.kind = kind;
    this.inFunction = outer.inFunction;
    this.ownsThis = outer.ownsThis;
    this.holdsName = this.isCertain = false;
    this.afterNew = kind === Kind.Group && (last === Last.New || (last === Last.Opening && outer.afterNew));
    this.questions = this.classes = 0;
    this.base = this.depth = outer.depth + 1;
    return this;
  }
}
