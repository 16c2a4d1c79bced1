import { isProblem } from '../../runtime/codec/cell.js';
import { compileScalar } from '../../definition/compile-scalar.js';
import type { Scalar, ScalarValue } from '../../definition/scalars/scalar.js';
import { storedFormOf } from './rebuild.js';
import type { StoredForm } from './snapshot.js';

const samples: Record<string, readonly ScalarValue[]> = {
  string: ['N/A'],
  number: [12.5],
  boolean: [true, false],
  ISOCalendarDate: ['2022-05-20'],
  ISOTime: ['12:30:00.000'],
  ISOCalendarDateTime: ['2022-05-20T12:30:00.000'],
};

const scalarOf = (field: StoredForm): Scalar => compileScalar({ ...storedFormOf(field), path: 1 }, '', [], {}).scalar;

/** Shows a change of stored form on one cell: "A stored 1250 read as 12.5, and would read as 1.25." */
export function exampleOfStorageChange(before: StoredForm, after: StoredForm): string {
  const old = scalarOf(before);
  const now = scalarOf(after);
  for (const sample of samples[before.type] ?? []) {
    const stored = old.write(sample);
    const was = old.read(stored);
    const is = now.read(stored);
    if (was === is) continue;
    return `A stored ${stored} read as ${JSON.stringify(was)}, and would ${isProblem(is) ? 'be unreadable' : `read as ${JSON.stringify(is)}`}.`;
  }
  const [sample = ''] = samples[before.type] ?? [];
  return `${JSON.stringify(sample)} was stored as ${old.write(sample)}, and would be stored as ${now.write(sample)}.`;
}
