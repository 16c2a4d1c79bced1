import { compareText, groupBy } from '../../../base/values/collections.js';
import { routes, type Origin } from '../../diff/catalog.js';
import type { Offer } from './find-offers.js';

/** A schema or a subroutine under the name that a snapshot gives it. */
export interface Named<TValue> extends Origin {
  readonly name: string;
  readonly value: TValue;
}

/** An offer of one module in a folder also has that module's path, as in `sales.ts:orders`. */
type Candidate<TValue> = Offer<TValue> & { readonly hasModule?: boolean };

const isDefault = ({ name }: Offer): boolean => /(^|:)default($|\.)/.test(name);

/** The best name first. Nothing here depends on the order of the exports. */
function byPreference(a: Candidate<unknown>, b: Candidate<unknown>): number {
  return (
    Number(b.via === 'export') - Number(a.via === 'export') ||
    Number(a.hasIndex) - Number(b.hasIndex) ||
    Number(a.hasModule ?? false) - Number(b.hasModule ?? false) ||
    routes.indexOf(a.via) - routes.indexOf(b.via) ||
    a.depth - b.depth ||
    Number(isDefault(a)) - Number(isDefault(b)) ||
    compareText(a.name, b.name)
  );
}

/** Names each value once, by its best path. The others are its aliases, but for those that change when an array does. */
function nameEach<TValue>(candidates: readonly Candidate<TValue>[]): Named<TValue>[] {
  const groups = groupBy(candidates.toSorted(byPreference), ({ value }) => value);
  return Array.from(groups.values(), ([{ name, via, value }, ...others]) => {
    const aliases = new Set(others.filter(({ hasIndex }) => !hasIndex).map((other) => other.name));
    aliases.delete(name);
    return { name, via, value, aliases: aliases.size > 0 ? [...aliases].sort(compareText) : undefined };
  });
}

/** Names what one module offers. Each direct export keeps its name, even if another is the same schema. */
export function nameInModule<TValue>(offers: readonly Offer<TValue>[]): Named<TValue>[] {
  const exported = offers.filter(({ via }) => via === 'export').sort(byPreference);
  const repeats = new Set([...groupBy(exported, ({ value }) => value).values()].flatMap((group) => group.slice(1)));
  const named = nameEach(offers.filter((offer) => !repeats.has(offer)));
  return [...named, ...Array.from(repeats, ({ name, via, value }) => ({ name, via, value }))];
}

/**
 * Names what the modules of a folder offer. A name has its module's path in front if it is a default export, or if
 * modules give it to different values. Otherwise that longer name is an alias, which still pairs once they do.
 */
export function nameInFolder<TValue>(modules: ReadonlyMap<string, readonly Offer<TValue>[]>): Named<TValue>[] {
  const byName = groupBy([...modules.values()].flat(), ({ name }) => name);
  const unambiguous = [...byName.values()].filter(
    ([first, ...others]) => !isDefault(first) && others.every(({ value }) => value === first.value),
  );
  const withModules = [...modules].flatMap(([file, offers]) =>
    offers.map((offer) => ({ ...offer, name: `${file}:${offer.name}`, hasModule: true })),
  );
  return nameEach([...unambiguous.flat(), ...withModules]);
}
