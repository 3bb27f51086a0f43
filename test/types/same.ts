type Equal<Left, Right> = (<T>() => T extends Left ? 1 : 2) extends <T>() => T extends Right ? 1 : 2 ? true : false

/** Compiles only if the two types are exactly the same. */
export declare function same<Actual, Expected>(
  ...mismatch: Equal<Actual, Expected> extends true ? [] : [actual: Actual, expected: Expected]
): void
