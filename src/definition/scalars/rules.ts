import { callUser } from '../../base/issues/call-user.js';
import type { Problem } from '../../base/issues/issue.js';
import type { Scalar, ScalarValue, StandardRule, WithBounds } from './scalar.js';

type RuleOptions = WithBounds<ScalarValue> & {
  readonly round?: boolean | undefined;
  readonly rule?: StandardRule | undefined;
  readonly encrypted?: boolean | undefined;
};

const tooPrecise: Problem = { code: 'too_precise', cause: 'has more decimals than are stored' };

/** A valid value as it reads back once it is stored: rounded, and with one way to be empty. */
export function asStored(scalar: Scalar, value: ScalarValue | null): ScalarValue | null {
  const text = value === null ? '' : scalar.write(value);
  return text === '' ? scalar.empty : (scalar.read(text) as ScalarValue);
}

export function isStandardRule(value: unknown): boolean {
  const { '~standard': standard, async } = Object(value) as Partial<Omit<StandardRule, 'async'>> & { async?: unknown };
  return typeof standard?.validate === 'function' && async !== true;
}

/** Adds the rules that hold for a value as it will be stored. */
export function withRules(
  scalar: Scalar,
  { min, max, round, rule, encrypted = false }: RuleOptions,
  name: string,
): Scalar {
  if ((min ?? max ?? rule) === undefined && round !== false) return scalar;

  function checkRule(value: ScalarValue): Problem | undefined {
    const result = callUser(`The rule of field '${name}'`, encrypted, () => rule?.['~standard'].validate(value));
    const { issues } = Object(result) as { issues?: readonly { message: string }[] };
    // Libraries quote the value in their messages.
    const reason = encrypted ? undefined : issues?.[0]?.message.replace(/\.$/, '');
    return issues && { code: 'custom', cause: `breaks its rule${reason === undefined ? '' : `: ${reason}`}` };
  }

  return {
    ...scalar,
    checkRules(value) {
      const stored = asStored(scalar, value);
      const problem = scalar.checkRules?.(value);
      if (problem !== undefined || stored === null || stored === '') return problem;
      if (round === false && stored !== value) return tooPrecise;
      if (min !== undefined && stored < min) return { code: 'too_small', cause: `must be at least ${String(min)}` };
      if (max !== undefined && stored > max) return { code: 'too_big', cause: `must be at most ${String(max)}` };
      return rule && checkRule(stored);
    },
  };
}
