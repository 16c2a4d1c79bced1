import { remark, type Note } from './notes.js';

// What a model has, and no field may hide. This is no look at the class, so that a new method renames no field.
const modelMembers = ['save', 'validate', 'transformDocumentToRecord', 'buildForeignKeyDefinitions'];

/** `CUST.NAME`, `cust_name` and `CustName` are all `custName`. */
export function camelCase(text: string): string {
  const words =
    text
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.map((word, index) => (index === 0 ? word : capitalize(word))).join('');
}

export function capitalize(word: string): string {
  return word.replace(/^./u, (first) => first.toUpperCase());
}

/** Gives out names for the keys of one object: no two alike, none starting with a digit, and none that a model has already. */
export function createNamer(notes: Note[]): (id: string) => string {
  const taken = new Set<string>();
  const lastNumber = new Map<string, number>();
  return (id) => {
    const plain = camelCase(id);
    let stem = /^\p{L}/u.test(plain) ? plain : `field${plain}`;
    if (modelMembers.includes(stem) || stem in Object.prototype) stem += 'Field';
    let name = stem;
    let number = lastNumber.get(stem) ?? 1;
    while (taken.has(name)) name = `${stem}${++number}`;
    lastNumber.set(stem, number);
    taken.add(name);
    if (name !== plain)
      notes.push(
        remark(
          id,
          `named ${name}, since its own name is taken or can't be used.`,
          "given another name, since their own is taken or can't be used.",
        ),
      );
    return name;
  };
}
