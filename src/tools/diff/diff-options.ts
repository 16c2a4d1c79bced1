import type { Finding, Verdict } from './change.js';
import { fieldRules, schemaRules } from './option-rules.js';
import { isFunctionPlaceholder } from './rebuild.js';
import { defaultOf, isSameJson, type FieldSnapshot, type Json, type Options } from './snapshot.js';

const longestValue = 120;

function describeOptionValue(option: string, value: Json | undefined): string {
  if (isFunctionPlaceholder(value)) return 'a function';
  const text = typeof value === 'string' && /path|type|atch$/.test(option) ? value : JSON.stringify(value);
  return text.length > longestValue ? `${text.slice(0, longestValue)}…` : text;
}

function changedOptionFinding(
  subject: string,
  option: string,
  old: Json | undefined,
  now: Json | undefined,
  [severity, consequence]: Verdict,
): Omit<Finding, 'field'> {
  let what = `changed from ${old === undefined ? '' : describeOptionValue(option, old)} to ${now === undefined ? '' : describeOptionValue(option, now)}`;
  if (old === undefined) what = `is new: ${describeOptionValue(option, now)}`;
  else if (now === undefined) what = `is gone, and was ${describeOptionValue(option, old)}`;
  const code = `${option.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)}_changed`;
  return { severity, code, option, message: `${subject}: ${option} ${what}. ${consequence}` };
}

/** The options in which two definitions of one field differ. */
export function diffFieldOptions(
  before: FieldSnapshot,
  after: FieldSnapshot,
  field: string,
  oldName = field,
): Finding[] {
  const isRetyped = before.type !== after.type;
  return Object.entries(fieldRules).flatMap(([option, rule]) => {
    const old = before[option] ?? defaultOf(option, before.type);
    const now = after[option] ?? defaultOf(option, after.type);
    // When the type changes, that one finding already shows how the value is stored, so `dbDecimals` and the like get
    // none.
    if (isSameJson(old, now) || (isRetyped && option.startsWith('db'))) return [];
    return {
      ...changedOptionFinding(`Field '${field}'`, option, old, now, rule(old, now, [before, after])),
      field,
      before: oldName,
      after: field,
    };
  });
}

export function diffSchemaOptions(before: Options = {}, after: Options = {}): Finding[] {
  return Object.entries(schemaRules).flatMap(([option, rule]) => {
    const old = before[option] ?? defaultOf(option);
    const now = after[option] ?? defaultOf(option);
    if (isSameJson(old, now)) return [];
    return {
      ...changedOptionFinding('The schema', option, old, now, rule(old, now, [before, after])),
      field: option.startsWith('id') ? '_id' : '',
    };
  });
}
