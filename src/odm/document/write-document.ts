import { describeKind } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { addIssue, createIssue, type Issue } from '../../base/issues/issue.js';
import { checkLimits } from '../../base/record/limits.js';
import { fromMvRecord } from '../../base/record/mv-record.js';
import type { RecordFormat } from '../../base/record/record-format.js';
import { tagOf } from '../../base/values/data.js';
import { scalarsUnder } from '../../definition/compile-definition.js';
import type { ScalarVisitor } from '../../definition/visit-scalars.js';
import { encodeOverBase, encodeNew, encodeValidRecord } from '../../runtime/codec/encode.js';
import { checkId } from '../../runtime/validation/check-id.js';
import { notArray } from '../../runtime/validation/check-value.js';
import { validateAsNewRecord } from '../../runtime/validation/validate-value.js';
import { stateOf, type DocumentWrite } from './document-state.js';
import { traceRowsToStoredPlaces } from './trace-rows.js';
import { withStoredForUndefinedCells } from './find-origins.js';

/** Returns the record to store, or the issues that keep the document from being written. */
export function encodeDocument(document: object, write: DocumentWrite, onChange?: ScalarVisitor): string | Issue[] {
  const { layout, format } = stateOf(document);
  const { base, changesOnly } = write;
  const issues = checkId(write.id, changesOnly && write.isStored ? undefined : layout, format);
  if (layout === undefined) {
    // A record that was too large to read must not be replaced by the empty one that stood in for it.
    for (const issue of base?.issues ?? []) addIssue(issues, issue);
    return encodeRawArrays(Reflect.get(document, '_raw'), format, issues) ?? issues;
  }
  const clear = scalarsUnder(layout, write.clear);
  const record = base
    ? encodeOverBase(
        layout,
        withStoredForUndefinedCells(layout, document, base),
        { base, clear, changesOnly, onChange, trace: (copy) => traceRowsToStoredPlaces(layout.root, document, copy) },
        issues,
      )
    : encodeNew(layout, document, format, issues);
  return record ?? issues;
}

/** Returns the issues for which {@link encodeDocument} would refuse the document. */
export function checkDocument(document: object, write: DocumentWrite): Issue[] {
  const { layout, format } = stateOf(document);
  if (layout === undefined || write.base !== undefined) {
    const written = encodeDocument(document, write);
    return typeof written === 'string' ? [] : written;
  }
  const issues = checkId(write.id, layout, format);
  validateAsNewRecord(layout, document, format, issues, encodeValidRecord);
  return issues;
}

/** Joins the nested arrays of a document without a schema into a record. Returns `undefined` if there are `issues`. */
export function encodeRawArrays(raw: unknown, format: RecordFormat, issues: Issue[]): string | undefined {
  if (!Array.isArray(raw)) {
    addIssue(issues, createIssue(notArray, ['_raw'], undefined, describeKind(raw)));
    return undefined;
  }
  const record = fromMvRecord(raw, format, issues);
  const problem = issues.length === 0 ? checkLimits(record, format) : undefined;
  if (problem !== undefined) addIssue(issues, createIssue(problem, []));
  return issues.length === 0 ? record : undefined;
}

/** Calls a subclass's method as part of a write, so that its call of `super` has that write's base and options. */
export function callDuringWrite<TResult>(document: object, write: DocumentWrite, call: () => TResult): TResult {
  const state = stateOf(document);
  const outer = state.writing;
  state.writing = write;
  try {
    return call();
  } finally {
    state.writing = outer;
  }
}

/**
 * Returns the schema's `own` issues, and a `custom` issue for each further message in `messages`, which is the result
 * of a subclass's `validate()`.
 */
export function withSubclassMessages(own: readonly Issue[], messages: unknown): Issue[] {
  if (messages === undefined) return [...own];
  if (tagOf(messages) !== 'Map')
    refuse(`validate() must give a Map of messages by dotted path (found ${describeKind(messages)}).`);
  const known = new Set(own.map(({ message }) => message));
  const added = [...(messages as Map<string, string[]>)].flatMap(([name, texts]) =>
    [texts].flat().flatMap((message): Issue | [] => {
      const path = name === '' ? [] : name.split('.').map((key) => (/^\d+$/.test(key) ? Number(key) : key));
      return known.has(message) ? [] : { code: 'custom', category: 'validation', message, path };
    }),
  );
  return [...own, ...added];
}
