import type { SubroutineSnapshot } from './catalog.js';
import type { Finding, Severity } from './change.js';
import { isSameJson } from './snapshot.js';

const directionOf = (argument: string): string => argument.slice(0, argument.indexOf(' '));
const nameOf = (argument: string): string => argument.slice(argument.indexOf(' ') + 1);

/**
 * Compares which BASIC subroutine is called, and the names, order and directions of its arguments. The definition of
 * each argument is compared elsewhere, as a schema.
 */
export function diffSubroutines(old: SubroutineSnapshot, now: SubroutineSnapshot): Finding[] {
  const findings: Finding[] = [];
  const report = (severity: Severity, code: string, message: string): void => {
    findings.push({ severity, code, field: '', message });
  };
  if (old.calls !== now.calls)
    report('data', 'subroutine_changed', `It called ${old.calls}, and would send the same values to ${now.calls}.`);
  if (isSameJson(old.arguments, now.arguments)) return findings;

  const change = `The arguments were (${old.arguments.join(', ')}), and are now (${now.arguments.join(', ')}).`;
  if (areArgumentsOnlyRenamed(old.arguments, now.arguments))
    report('code', 'argument_renamed', `${change} Code that uses an old name would not compile.`);
  else
    report(
      'data',
      'arguments_changed',
      `${change} Unless ${now.calls} changes too, it would get or give other values.`,
    );
  return findings;
}

/** Whether each position keeps its direction, and no name has moved to another position. */
function areArgumentsOnlyRenamed(old: readonly string[], now: readonly string[]): boolean {
  const oldNames = old.map(nameOf);
  const hasMoved = now.some((argument, position) => ![-1, position].includes(oldNames.indexOf(nameOf(argument))));
  return !hasMoved && isSameJson(old.map(directionOf), now.map(directionOf));
}
