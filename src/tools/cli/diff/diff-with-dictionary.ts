import { groupBy } from '../../../base/values/collections.js';
import { compileDefinition } from '../../../definition/compile-definition.js';
import { joinAndTruncate } from '../../audit/wording.js';
import { buildDefinition } from '../../dictionary/build-definition.js';
import { camelCase } from '../../dictionary/names.js';
import type { DictionaryFacts } from '../../diff/dictionary-facts.js';
import { diffDictionary } from '../../diff/diff-dictionary.js';
import type { Side } from '../../diff/read-fields.js';
import { snapshotOf, type SchemaSnapshot } from '../../diff/snapshot.js';
import { chooseSchemaForDictionary, type SchemaComparison } from './diff-pairs.js';
import type { Dictionary, Schemas } from './diff-sides.js';
import { multiValueFileNameOf } from '../layouts/file-names.js';
import { displayName } from '../input/input.js';
import { CommandError, type Terminal } from '../terminal.js';

/**
 * Compares a schema with a dictionary. If `other` is a dictionary too, the schema is the one that `generate` would
 * make from it.
 */
export function compareWithDictionary(
  other: Schemas | Dictionary,
  dictionary: Dictionary,
  wanted: string | undefined,
  terminal: Terminal,
): SchemaComparison {
  const [schema, side] =
    other.kind === 'dictionary' ? schemaFromDictionary(other) : chooseSchemaForDictionary(other, wanted);
  const snapshot = dictionary.facts.isT24 ? linkFieldsToItemsByName(side.snapshot, dictionary.facts) : side.snapshot;
  const { findings, implied, paired } = diffDictionary(snapshot, dictionary.facts, other.kind === 'dictionary');
  if (paired.length === 0)
    throw new CommandError(
      `No field of '${schema}' pairs with an item of ${displayName(dictionary.path)}, so nothing was compared. Check that this is the file's dictionary, and that fields have the option dictionary.`,
    );
  const unpaired = Object.entries(snapshot.fields).filter(([, field]) => field.dictionary === undefined);
  if (unpaired.length > 0)
    terminal.warn(
      `note: Not compared, for want of the option dictionary: ${joinAndTruncate(unpaired.map(([name]) => name))}.`,
    );
  return { schema, findings, sides: [side, { snapshot: implied }] };
}

/**
 * Gives each field that has no `dictionary` option the item whose name, in camel case, is the field's name:
 * `shortName` gets `SHORT.NAME`.
 */
function linkFieldsToItemsByName(snapshot: SchemaSnapshot, { plan }: DictionaryFacts): SchemaSnapshot {
  const items = groupBy(plan.columns, ({ dictionary = '' }) => camelCase(dictionary));
  const fields = Object.entries(snapshot.fields).map(([name, field]) => {
    const dictionary = field.dictionary ?? items.get(camelCase(name.slice(name.lastIndexOf('.') + 1)))?.[0].dictionary;
    return [name, { ...field, dictionary }] as const;
  });
  return { ...snapshot, fields: Object.fromEntries(fields) };
}

function schemaFromDictionary({ path, facts }: Dictionary): readonly [string, Side] {
  const { definition, dictionaries } = buildDefinition(facts.plan);
  const snapshot = snapshotOf(compileDefinition({ definition, options: { dictionaries } }));
  return [multiValueFileNameOf(path) || 'dictionary', { snapshot }];
}
