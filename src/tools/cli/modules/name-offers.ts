// A module may offer one schema by several paths, such as the export `stock` and the model `Stock`. This chooses the
// name that a snapshot stores it under, and keeps the others as aliases.

import { compareText, groupBy } from '../../../base/values/collections.js';
import { routes, type SchemaOrigin } from '../../diff/catalog.js';
import type { Offer } from './find-offers.js';

/** A schema or a subroutine under the name that a snapshot gives it. */
export interface Named<TValue> extends SchemaOrigin {
  readonly name: string;
  readonly value: TValue;
}

/**
 * An offer that could give its value a name. `hasModule` says that the name starts with the module's path, as in
 * `sales.ts:orders`.
 */
type Candidate<TValue> = Offer<TValue> & { readonly hasModule?: boolean };

const isFromDefaultExport = ({ name }: Offer): boolean => /(^|:)default($|\.)/.test(name);

/**
 * Sorts the names of one value, the preferred one first. The order does not depend on the order of the exports in the
 * source.
 */
function byPreference(a: Candidate<unknown>, b: Candidate<unknown>): number {
  return (
    Number(b.via === 'export') - Number(a.via === 'export') ||
    Number(a.hasIndex) - Number(b.hasIndex) ||
    Number(a.hasModule ?? false) - Number(b.hasModule ?? false) ||
    routes.indexOf(a.via) - routes.indexOf(b.via) ||
    a.depth - b.depth ||
    Number(isFromDefaultExport(a)) - Number(isFromDefaultExport(b)) ||
    compareText(a.name, b.name)
  );
}

/**
 * Gives each value its preferred name, and its other names as aliases. A name with an array index is no alias, since
 * reordering the array would change its meaning.
 */
function chooseNamesAndAliases<TValue>(candidates: readonly Candidate<TValue>[]): Named<TValue>[] {
  const groups = groupBy(candidates.toSorted(byPreference), ({ value }) => value);
  return Array.from(groups.values(), ([{ name, via, value }, ...others]) => {
    const aliases = new Set(others.filter(({ hasIndex }) => !hasIndex).map((other) => other.name));
    aliases.delete(name);
    return { name, via, value, aliases: aliases.size > 0 ? [...aliases].sort(compareText) : undefined };
  });
}

/**
 * Names the schemas or subroutines of one module. A schema that is exported directly under two names is listed under
 * each.
 */
export function nameOffersInModule<TValue>(offers: readonly Offer<TValue>[]): Named<TValue>[] {
  const exported = offers.filter(({ via }) => via === 'export').sort(byPreference);
  const repeats = new Set([...groupBy(exported, ({ value }) => value).values()].flatMap((group) => group.slice(1)));
  const named = chooseNamesAndAliases(offers.filter((offer) => !repeats.has(offer)));
  return [...named, ...Array.from(repeats, ({ name, via, value }) => ({ name, via, value }))];
}

/**
 * Names the schemas or subroutines of a folder of modules. A name starts with its module's path, as in
 * `sales.ts:orders`, if it is a default export or if two modules use it for different values. Otherwise the name is
 * `orders`, and the longer form is an alias. That alias lets `diff` still pair the schema after a second module starts
 * to use the name.
 */
export function nameOffersInFolder<TValue>(modules: ReadonlyMap<string, readonly Offer<TValue>[]>): Named<TValue>[] {
  const byName = groupBy([...modules.values()].flat(), ({ name }) => name);
  const unambiguous = [...byName.values()].filter(
    ([first, ...others]) => !isFromDefaultExport(first) && others.every(({ value }) => value === first.value),
  );
  const withModules = [...modules].flatMap(([file, offers]) =>
    offers.map((offer) => ({ ...offer, name: `${file}:${offer.name}`, hasModule: true })),
  );
  return chooseNamesAndAliases([...unambiguous.flat(), ...withModules]);
}
