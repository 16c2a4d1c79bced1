// Reads the fields of a T24 application by following the statements of its .FIELDS routine. T24 keeps the fields in
// arrays: F has the names, N the lengths and T the types. An older routine assigns to the arrays, as in
// `F(Z) = "NAME"`. A newer routine fills them through calls such as `Table.addField`.

import { describeValue } from '../../../base/issues/describe-value.js';
import { refuse } from '../../../base/issues/errors.js';
import { joinAndTruncate } from '../../audit/wording.js';
import { readRoutine, maskStrings, refuseLine, walkRoutine, type Statement } from '../basic/basic-flow.js';
import { createVariableTracker, unknownMarker, splitTopLevel, unknownValue } from '../basic/basic-values.js';
import { linesOf } from '../basic/code-lines.js';
import { isStoredAttribute } from '../plan.js';
import { fieldAddedBy } from './t24-calls.js';

/**
 * A field as its routine defines it. The strings have Latin-1 marks, and `unknownMarker` around any piece that could
 * not be evaluated.
 */
interface FieldDefinition {
  readonly attribute: number;
  /** The name with its multivalue prefixes, such as `XX<`. */
  readonly name: string;
  readonly length: string;
  readonly type: string;
  readonly checkFile: string;
}

const longestRoutine = 2_000_000;
const auditFields =
  'RECORD.STATUS CURR.NO XX.INPUTTER XX.DATE.TIME AUTHORISER CO.CODE DEPT.CODE AUDITOR.CODE AUDIT.DATE.TIME';

const definesField = /(?<![\w$%])Table\.?(add|setAuditPosition)|\.setF\s*\(|^F\s*\([^=]*=/i;
/** The routine of an AA property class puts each name in a dynamic array, as in `OUT.F<Z> = "TERM"`. */
const definesProperty = /^OUT\.F ?<[^<>]*> ?=/i;
const call = /^(?:CALL\s+)?(?:EB\.Template\.)?(Table|Field)\.?(\w+)\s*(?:\((.*)\))?$/is;
const otherCall = /^(?:(?:CALL|DEFFUN)\s+(@?[\w.$%]+)|(\w+\.\w+\.[\w.]+)\s*\()/i;
/**
 * Matches a function call in an expression: a component's method such as `EB.Api.getX(…)`, or any name before empty
 * brackets. A name in capitals with something in its brackets, such as `F(Z)`, is taken for an array.
 */
const functionCall = /(?<![\w.$%])(?:(?=[\w.]*[a-z])\w+\.\w+\.[\w.]+(?= ?\()|[\w.$%]+(?= ?\( ?\)))/g;
const insert = /^(?:[$#] ?(?:INSERT|INCLUDE)|INCLUDE)(?=[ "<'])(?! ?[-+:]?=)(?:.*[ "<'/](?=.))?(.*?)[">']?$/i;
const standardInsert =
  /^I_(F\..*|DAS\b.*|((ENQUIRY|GTS)\.)?COMMON|EQUATE|Table|DataTypes|METHODS\.AND\.PROPERTIES)$|^JBC\.h$/i;
/**
 * Matches the name of a macro where it is defined: by `#define`, by `LIT`, or by an `EQU … TO` that is followed by a
 * statement or by the field counter `Z`.
 */
const macro =
  /(?<=^[$#] ?DEFINE )[\w.$%]+|(?<![\w.$%])[\w.$%]+(?=(?: ?\([^()]*\))? (?:LIT(?:ERALLY)?\b|TO (?:[\w.$%]+ ?[-+]?=|Z\b|CALL |GOSUB )))/gi;
/** Matches the calls that are known to define no field. */
const harmlessCall =
  /\.[gs]et\w+$|^(EB\.SystemTables\.|(EB\.LOOKUP\.LIST|EB\.Template\.LookupList|OPF|F\.READ|CACHE\.READ)$)/i;

/** Whether some text is a routine that defines fields, as opposed to an include that only mentions such statements. */
export function isFieldsRoutine(text: string): boolean {
  const source = linesOf(text.slice(0, longestRoutine)).join('\n');
  const defines =
    /^[ \t]*(?![*!/\s]|REM\s).{0,200}?(Table\.?(add[a-z]*Field|defineId|setAudit)|\.setF\s*\(|\bOUT\.F ?< ?\w+ ?> *=|\bF ?\( ?\w+ ?\) *=(?=[^]{0,500}\bN ?\())/im;
  return defines.test(source) && (/^[ \t]*SUBROUTINE\s/im.test(source) || !/^[ \t]*EQU(ATE)?\s/im.test(source));
}

/**
 * Rewrites the calls of a routine that was converted to T24 components as plain assignments:
 * `EB.SystemTables.setF(Z, "NAME")` becomes `F(Z) = "NAME"`.
 */
const rewriteSetterAsAssignment = (text: string): string =>
  text
    .replace(/EB\.SystemTables\.get([FNT])\(/g, '$1(')
    .replace(
      /^EB\.SystemTables\.set(F|N|T|Checkfile)\(([^,]*),(.*)\)$/s,
      (_, array: string, index: string, value: string) => `${array.toUpperCase()}(${index}) = ${value}`,
    )
    .replace(/^EB\.SystemTables\.setV\((.*)\)$/s, 'V = $1');

/** Returns one note that names all these statements, or no note if there are none. */
function noteOnStatements(statements: readonly Statement[], doubt: string): string[] {
  const places = [...new Set(statements.map(({ text, line }) => `${describeValue(text)} on line ${line}`))];
  return places.length === 0 ? [] : [`${joinAndTruncate(places)}: ${doubt}`];
}

/**
 * Returns a routine's fields in attribute order, the name of its application, and notes on positions that may be wrong.
 * Refuses a routine in which the position of a field can't be worked out.
 */
export function parseFieldsRoutine(source: string): {
  fields: FieldDefinition[];
  application: string | undefined;
  doubts: string[];
} {
  if (source.length > longestRoutine) refuse('The routine is over 2,000,000 characters.');
  const routine = readRoutine(source);
  const variables = createVariableTracker();
  const { values } = variables;
  const defining = new Set(routine.statements.filter(({ text }) => definesField.test(maskStrings(text))));
  if (defining.size === 0 && routine.statements.some(({ text }) => definesProperty.test(text)))
    refuse(
      'The routine is that of an AA property class. T24 adds fields of its own around those in OUT.F, so their positions are not known. Give the STANDARD.SELECTION record of the application that holds the records.',
    );
  const unreached = new Set(defining);
  const equates = new Set(routine.statements.filter(({ text }) => /^(EQU(ATE)?|[$#] ?DEFINE) /i.test(text)));
  const macros = new Set([...equates].flatMap(({ text }) => maskStrings(text).match(macro) ?? []));
  const unfollowed: { statement: Statement; isRefused: boolean }[] = [];
  const doubted: Statement[] = [];
  const withNeighbour: Statement[] = [];
  let last = 0;
  let style: 'calls' | 'arrays' | undefined;

  /**
   * Refuses, or keeps for a note, each statement so far that runs code which is not in this source. It is called when a
   * field is defined, because such a statement can only move the fields that come after it.
   */
  function reportUnfollowed(): void {
    for (const { statement, isRefused } of unfollowed.splice(0)) {
      if (isRefused) refuseLine(statement, 'it may define fields of its own, or move those after it');
      doubted.push(statement);
    }
  }

  /**
   * Records a field's name at an attribute. `by` is how the routine defined it, or `undefined` if that suits either
   * style.
   */
  function defineField(statement: Statement, attribute: number, name: string, by: typeof style): void {
    if (name.includes(unknownMarker)) refuseLine(statement, "the field's name is not plain text");
    if (!isStoredAttribute(attribute)) refuseLine(statement, "the field's position is not known, or is out of range");
    if ((style ??= by) !== (by ?? style)) refuseLine(statement, 'the routine defines fields both by calls and in F()');
    reportUnfollowed();
    values.set(`F(${attribute})`, name);
    last = Math.max(last, attribute);
  }

  /** Defines the fields that a `Table.add…` or `Table.setAuditPosition` call adds. */
  function applyTableCall(statement: Statement, method: string, given: readonly string[]): void {
    if (method === 'setauditposition') {
      for (const name of auditFields.split(' ')) defineField(statement, last + 1, name, undefined);
      return;
    }
    const added = fieldAddedBy(method, given) ?? refuseLine(statement, 'what that call adds is not known');
    const { name, length = '', type = '', flags = '', neighbour = '' } = added;
    if (name === '') refuseLine(statement, 'the field has no name');
    if (/^[A-Z]/i.test(neighbour)) {
      if (added.allowsNeighbour !== true) refuseLine(statement, 'it names a neighbour, which may move the field');
      withNeighbour.push(statement);
    }
    defineField(statement, last + 1, name, 'calls');
    values.set(`N(${last})`, /Field_?Mandatory/.test(flags) && !length.includes('.') ? `${length}.1` : length);
    values.set(`T(${last})`, type);
  }

  walkRoutine(routine, (statement, isCertain) => {
    const text = rewriteSetterAsAssignment(statement.text);
    unreached.delete(statement);
    if (defining.has(statement) && !isCertain)
      refuseLine(statement, 'it is in a loop, under a condition or after a jump');
    if (!equates.has(statement)) recordIfUnfollowed({ ...statement, text });
    const key = variables.assign({ ...statement, text }, isCertain);
    // `V` is the number of attributes. Setting it places the audit fields, so it counts as defining a field.
    if (key === 'V' && style === 'arrays') reportUnfollowed();
    const [, owner, method = '', list = ''] = (key === undefined ? call.exec(text) : null) ?? [];
    const given = splitTopLevel(list, ',')
      .slice(0, 4)
      .map((argument) => variables.evaluate(argument));
    if (key?.startsWith('F(')) defineField(statement, Number(key.slice(2, -1)), values.get(key) ?? '', 'arrays');
    else if (defining.has(statement)) applyTableCall(statement, method.toLowerCase(), given);
    else if (method.toLowerCase() === 'setcheckfile' && isCertain) values.set(`CHECKFILE(${last})`, given[0] ?? '');
    else if (key === undefined && owner === undefined) forgetNamedVariables(maskStrings(text));
  });

  /**
   * Adds a statement to `unfollowed` if it runs code that is not in this source: a call, a function, an insert or a
   * macro.
   */
  function recordIfUnfollowed(statement: Statement): void {
    const code = maskStrings(statement.text);
    const [, called, component = called] = otherCall.exec(code) ?? [];
    const [, inserted] = insert.exec(statement.text) ?? [];
    const names = [component ?? [], code.match(functionCall) ?? []]
      .flat()
      .filter((name) => !harmlessCall.test(name) && !call.test(name));
    if (inserted !== undefined && !standardInsert.test(inserted)) names.push(inserted);
    const isRefused =
      (inserted !== undefined && last > 0) ||
      names.some((name) => /FIELD/i.test(name)) ||
      (code.match(/[\w.$%]+/g) ?? []).some((name) => macros.has(name));
    if (isRefused || names.length > 0) unfollowed.push({ statement, isRefused });
  }

  /** Forgets the values of the variables in a statement that is not understood, since the statement may change them. */
  function forgetNamedVariables(code: string): void {
    if (/^(IF|CASE|WHILE|UNTIL|CRT|PRINT|EB\.SystemTables)\b/i.test(code)) return;
    for (const name of code.match(/[\w.$%]+/g) ?? [])
      if (values.has(name)) values.set(name, /LOOKUP\.?LIST/i.test(code) ? '' : unknownValue);
  }

  for (const statement of unreached) refuseLine(statement, 'it defines a field, but nothing leads to it');
  // An older routine sets `V` to the number of its attributes. The last nine attributes are the audit fields.
  const count = Number(values.get('V'));
  if (style === 'arrays' && count >= last + 9 && isStoredAttribute(count)) {
    auditFields.split(' ').forEach((name, index) => values.set(`F(${count - 8 + index})`, name));
    last = count;
  }
  const doubts = [
    ...noteOnStatements(doubted, 'not followed. If that defines fields, every later position is wrong.'),
    ...noteOnStatements(
      withNeighbour,
      "names a neighbour, but is numbered in the order of the calls. If T24 moves the field, positions are wrong, so compare with the application's STANDARD.SELECTION record.",
    ),
  ];

  const fields = Array.from({ length: last }, (_, index) => {
    const [name = '', length = '', type = '', checkFile = ''] = ['F', 'N', 'T', 'CHECKFILE'].map((array) =>
      values.get(`${array}(${index + 1})`),
    );
    return { attribute: index + 1, name: name.trim(), length, type, checkFile };
  });
  const [, application] =
    /^SUBROUTINE\s+([\w.$%]+?)\.FIELD(S|\.DEFINITIONS)\b/i.exec(
      routine.statements.find(({ text }) => /^SUBROUTINE\s/i.test(text))?.text ?? '',
    ) ?? [];
  return { fields: fields.filter(({ name }) => name !== ''), application, doubts };
}
