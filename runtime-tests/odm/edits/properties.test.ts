// Random edits go through a narrowed schema and through the full one, and are also made by hand on the stored text.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { setTextAt, splitRecord, joinRecord, type Cells } from '../../../src/base/record/cells.js';
import {
  scalarsOf,
  isArrayItem,
  type Field,
  type ScalarField,
  type Fields,
} from '../../../src/definition/field-tree.js';
import { placeOfRow, valuePosition, subvaluePosition, topLevel, type Place } from '../../../src/definition/place.js';
import type { ScalarValue } from '../../../src/definition/scalars/scalar.js';
import { applyForm } from '../../../src/forms.js';
import { compileModel, edit, memoryStore, type Document, type Schema } from '../../../src/index.js';
import { applyPatch } from '../../../src/patch.js';
import { storedTextAt, rowCount, storedTextToValue, valueToStoredText } from '../../../src/runtime/codec/cell.js';
import { compiledSchemaOf } from '../../../src/runtime/schema/layout-of.js';
import { picker, records, runs, schemas, type Generated } from '../../support/arbitraries.js';
import { show } from '../../support/records.js';

/** A field of the full schema in a record: a cell's text, or the parts below. */
interface Node {
  readonly field: Field;
  text: string;
  /** What the cell was last set to. */
  value?: ScalarValue | null;
  nodes: Node[];
}

function readNode(field: Field, cells: Cells, place: Place): Node {
  if (field.kind === 'scalar') return { field, text: storedTextAt(cells, field, place), nodes: [] };
  if (field.kind === 'object')
    return { field, text: '', nodes: field.children.map((child) => readNode(child, cells, place)) };
  const length = Math.max(...field.scalars.map((column) => rowCount(cells, column, place)));
  return {
    field,
    text: '',
    nodes: Array.from({ length }, (_, row) => readNode(field.item, cells, placeOfRow(place, row))),
  };
}

function textOf(field: ScalarField, { text, value }: Node, { format }: Cells): string {
  const isKept =
    value === undefined || (text !== '' && storedTextToValue(field, text, format) === (value ?? field.scalar.empty));
  return isKept ? text : (valueToStoredText(field, value, format) as string);
}

function writeNode(node: Node, cells: Cells, place: Place): void {
  const { field, nodes } = node;
  if (field.kind === 'scalar')
    setTextAt(
      cells,
      field.attribute,
      valuePosition(field, place),
      subvaluePosition(field, place),
      textOf(field, node, cells),
    );
  nodes.forEach((child, index) => {
    writeNode(child, cells, field.kind === 'array' ? placeOfRow(place, index) : place);
  });
}

const withoutNonces = (record: string): string => show(record).replace(/\d+:/g, ':');

/** Without what may differ between two right answers: marks that end a list, and whether false is 0 or nothing. */
const essenceOf = (record: string): string =>
  withoutNonces(record)
    .replace(/(?<=^|[\^\]|])[0N](?=$|[\^\]|])/g, '')
    .replace(/\|+(?=[\]^]|$)/g, '')
    .replace(/\]+(?=\^|$)/g, '')
    .replace(/\^+$/, '');

/** Makes random edits of a tree, and writes them down. */
function editor(
  { cells }: Generated,
  shown: Set<string>,
  pick: <T>(arbitrary: fc.Arbitrary<T>) => T,
  roll: (count: number) => number,
) {
  const isShown = ({ field }: Node): boolean => scalarsOf(field).some(({ name }) => shown.has(name));
  const touched = new Set<number>();
  const touch = (field: Field): void => {
    for (const { attribute } of scalarsOf(field)) touched.add(attribute);
  };
  function valueFor({ name, definition }: ScalarField): ScalarValue {
    const value = pick(cells.get(name) ?? fc.constant('')) as ScalarValue;
    // To a form, text that differs only in its line ends is the same.
    return definition.type === 'string' && !definition.enum ? `${String(value)}.` : value;
  }

  function newNode(field: Field): Node {
    if (field.kind === 'object') return { field, text: '', nodes: field.children.map(newNode) };
    const node: Node = { field, text: '', nodes: [] };
    if (!isShown(node)) return node;
    if (field.kind === 'array') return { ...node, nodes: [newNode(field.item)] };
    // A row with nothing but false in it is a spare one.
    return { ...node, value: field.definition.type === 'boolean' || valueFor(field) };
  }

  function jsonOf({ field, value, nodes }: Node): unknown {
    if (field.kind === 'object')
      return Object.fromEntries(nodes.filter(isShown).map((node) => [node.field.key, jsonOf(node)]));
    return field.kind === 'array' ? nodes.map(jsonOf) : value;
  }

  function operation(node: Node, path: string): object | undefined {
    const { field, nodes } = node;
    if (field.kind === 'scalar') {
      touch(field);
      node.value = roll(4) === 0 ? null : valueFor(field);
      return node.value === null && !isArrayItem(field)
        ? { op: 'remove', path }
        : { op: 'replace', path, value: node.value };
    }
    const choices = nodes.filter(isShown);
    const chosen = choices[roll(choices.length)];
    const kind = field.kind === 'object' ? 0 : chosen ? roll(6) : 5;
    const index = chosen ? nodes.indexOf(chosen) : 0;
    if (field.kind === 'object' || kind < 2)
      return chosen && operation(chosen, `${path}/${field.kind === 'object' ? chosen.field.key : index}`);
    touch(field);
    if (kind === 2) return nodes.splice(index, 1).map(() => ({ op: 'remove', path: `${path}/${index}` }))[0];
    if (kind === 3) {
      const to = roll(nodes.length);
      nodes.splice(to, 0, ...nodes.splice(index, 1));
      return { op: 'move', from: `${path}/${index}`, path: `${path}/${to}` };
    }
    const row = newNode(field.item);
    const isReplaced = kind === 4 && field.item.kind !== 'scalar';
    const at = isReplaced ? index : roll(nodes.length + 1);
    nodes.splice(at, Number(isReplaced), row);
    return { op: isReplaced ? 'replace' : 'add', path: `${path}/${at}`, value: jsonOf(row) };
  }

  function fillForm(node: Node, name: string, form: URLSearchParams, isNew = false): void {
    const { field, nodes } = node;
    if (!isShown(node)) return;
    if (field.kind === 'object') for (const child of nodes) fillForm(child, `${name}.${child.field.key}`, form, isNew);
    else if (field.kind === 'scalar') {
      if (!isNew && roll(3) > 0) return;
      touch(field);
      node.value ??= field.definition.type === 'boolean' || valueFor(field);
      form.set(name.slice(1), String(node.value));
    } else {
      const added = isNew || roll(3) > 0 ? [] : [newNode(field.item)];
      const rows = [...nodes, ...added].flatMap((row, index) => {
        const isAdded = isNew || index >= nodes.length;
        const kind = isNew ? 9 : roll(6);
        const order = roll(nodes.length + 1);
        if (kind < 2 || isAdded) touch(field);
        if (kind < 2)
          form.set(`${name.slice(1)}.${index}.${kind === 0 ? '_remove' : '_order'}`, kind === 0 ? 'on' : String(order));
        fillForm(row, `${name}.${index}`, form, isAdded);
        return kind === 0 ? [] : { row, order: kind === 1 ? order : index };
      });
      node.nodes = rows.sort((a, b) => a.order - b.order).map(({ row }) => row);
    }
  }

  return { operation, fillForm, touched };
}

async function saved(schema: Schema, record: string, change: (found: Document<Schema>) => void): Promise<string> {
  const store = memoryStore({ F: { 1: record } });
  await edit(compileModel(store, schema, 'F'), '1', change, { changesOnly: true });
  return (await store.read('F', ['1']))[0]?.record ?? '';
}

const rolls = fc.array(fc.nat(9999), { minLength: 40, maxLength: 40 });

test.each(['operations', 'a form'])(
  '%s through any narrowing change what they name, and keep every other byte',
  async (route) => {
    let changed = 0;
    await fc.assert(
      fc.asyncProperty(
        schemas({ required: false }),
        records,
        rolls,
        picker,
        async (generated, found, numbers, pick) => {
          let used = 0;
          const roll = (count: number): number => (numbers[used++ % numbers.length] ?? 0) % count;
          const { schema } = generated;
          const { root, scalars, format, lastAttribute } = compiledSchemaOf(schema);
          const record = roll(3) === 0 ? schema.encode(pick(generated.value) as Fields) : found;
          const shown = scalars.filter((_, index) => index === 0 || roll(2) === 0).map(({ name }) => name);

          const cells = splitRecord(record, format, lastAttribute);
          const tree = readNode(root, cells, topLevel);
          const { operation, fillForm, touched } = editor(generated, new Set(shown), pick, roll);
          const form = new URLSearchParams();
          const operations = route === 'a form' ? [] : Array.from({ length: 1 + roll(6) }, () => operation(tree, ''));
          if (route === 'a form') fillForm(tree, '', form);
          for (const column of scalars) setTextAt(cells, column.attribute, column.value, column.subvalue, '');
          writeNode(tree, cells, topLevel);

          const change = (document: Document<Schema>): void => {
            if (route === 'a form') applyForm(document, form);
            else applyPatch(document, operations as never);
          };
          const narrow = await saved(schema.pick(shown), record, change);
          const full = await saved(schema, record, change);
          expect(essenceOf(narrow)).toBe(essenceOf(joinRecord(cells) ?? ''));
          // Only the full schema writes false into a new row's hidden flag.
          const hidesFlag = scalars.some(
            ({ name, definition }) => definition.type === 'boolean' && !shown.includes(name),
          );
          expect((hidesFlag ? essenceOf : withoutNonces)(narrow)).toBe((hidesFlag ? essenceOf : withoutNonces)(full));
          const attributes = narrow.split('\xfe');
          record.split('\xfe').forEach((text, index) => {
            if (!touched.has(index + 1)) expect(attributes[index]).toBe(text);
          });
          changed += Number(narrow !== record);
        },
      ),
      runs(400),
    );
    expect(changed).toBeGreaterThan(200);
  },
);
