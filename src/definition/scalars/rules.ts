import { callUserFunction } from '../../base/issues/call-user.js';
import type { Problem } from '../../base/issues/issue.js';
import type { Scalar, ScalarValue, StandardRule, WithBounds } from './scalar.js';

type RuleOptions = WithBounds<ScalarValue> & {
  readonly round?: boolean | undefined;
  readonly rule?: StandardRule | undefined;
  readonly encrypted?: boolean | undefined;
};

const tooPrecise: Problem = { code: 'too_precise', cause: 'has more decimals than are stored' };

/**
 * Returns what a valid value would read back as after it is stored. A number may be rounded, and an empty value becomes
 * `scalar.empty`.
 */
export function roundTripValue(scalar: Scalar, value: ScalarValue | null): ScalarValue | null {
  const text = value === null ? '' : scalar.write(value);
  return text === '' ? scalar.empty : (scalar.read(text) as ScalarValue);
}

/** Whether a value is a Standard Schema that does not declare itself asynchronous. */
export function isStandardRule(value: unknown): boolean {
  const { '~standard': standard, async } = Object(value) as Partial<Omit<StandardRule, 'async'>> & { async?: unknown };
  return typeof standard?.validate === 'function' && async !== true;
}

/**
 * Returns `scalar` with checks added for the options `min`, `max`, `round: false` and `rule`. The bounds and the rule
 * apply to the value as it will be stored, after rounding.
 */
export function withRules(
  scalar: Scalar,
  { min, max, round, rule, encrypted = false }: RuleOptions,
  name: string,
): Scalar {
  if ((min ?? max ?? rule) === undefined && round !== false) return scalar;

  function checkRule(value: ScalarValue): Problem | undefined {
    const result = callUserFunction(`The rule of field '${name}'`, encrypted, () =>
      rule?.['~standard'].validate(value),
    );
    const { issues } = Object(result) as { issues?: readonly { message: string }[] };
    // Validation libraries quote the value in their messages, so an encrypted field's issue leaves the message out.
    const reason = encrypted ? undefined : issues?.[0]?.message.replace(/\.$/, '');
    return issues && { code: 'custom', cause: `breaks its rule${reason === undefined ? '' : `: ${reason}`}` };
  }

  return {
    ...scalar,
    checkRules(value) {
      const stored = roundTripValue(scalar, value);
      const problem = scalar.checkRules?.(value);
      if (problem !== undefined || stored === null || stored === '') return problem;
      if (round === false && stored !== value) return tooPrecise;
      if (min !== undefined && stored < min) return { code: 'too_small', cause: `must be at least ${String(min)}` };
      if (max !== undefined && stored > max) return { code: 'too_big', cause: `must be at most ${String(max)}` };
      return rule && checkRule(stored);
    },
  };
}
