interface StringEnum {
  readonly enum: readonly string[];
}

/**
 * The union of a string definition's `enum`, or `string` if it has none.
 *
 * @example
 * ```ts
 * import type { InferStringType } from 'mvschema';
 *
 * type Status = InferStringType<{ type: 'string'; path: 1; enum: ['O', 'S'] }>; // => 'O' | 'S'
 * ```
 */
export type InferStringType<TDefinition> = TDefinition extends StringEnum ? TDefinition['enum'][number] : string;
