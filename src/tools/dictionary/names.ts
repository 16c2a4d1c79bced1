import { informationalNote, type Note } from './notes.js';

// The methods of a model that a field must not hide. The list is fixed and is not read from the class, so that adding a
// method to the class never changes the name of a generated field.
const modelMembers = ['save', 'validate', 'transformDocumentToRecord', 'buildForeignKeyDefinitions'];

/** Converts a name to camel case: `CUST.NAME`, `cust_name` and `CustName` all become `custName`. */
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

/**
 * Returns a function that turns item ids into the keys of one object. It adds a note whenever the id in camel case
 * can't be used: `1ST` becomes `field1st`, `SAVE` becomes `saveField`, and a second `NAME` becomes `name2`.
 */
export function createUniqueFieldNamer(notes: Note[]): (id: string) => string {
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
        informationalNote(
          id,
          `named ${name}, since its own name is taken or can't be used.`,
          "given another name, since their own is taken or can't be used.",
        ),
      );
    return name;
  };
}
