// What each of T24's `Table.add…` calls makes of its arguments.

/** The field that a call adds. */
export interface AddedField {
  readonly name: string;
  readonly length?: string;
  readonly type?: string;
  readonly flags?: string;
  /** An argument that may name another field, beside which T24 is to put this one. */
  readonly neighbour?: string;
  /** Whether a neighbour gets a note and no refusal. Programs rely on these calls being read, whatever they name. */
  readonly allowsNeighbour?: boolean;
}

/** The field that a method adds, given its name in lower case and its arguments, or `undefined` if it is not known. */
export function addedBy(method: string, given: readonly string[]): AddedField | undefined {
  const [first = '', second = '', third = '', fourth = ''] = given;
  switch (method) {
    case 'addfielddefinition':
      return {
        name: first,
        length: second,
        type: third.replace(/^\0(EB\.Template\.)?T24\w*\0$/, ''),
        neighbour: fourth,
      };
    case 'addfield': {
      // A constant may be spelt out, with its length and its type in attributes 2 and 3.
      const [, length = '', ...typeParts] = second.split('\xfe');
      const type = /\bT24_?Date\0$/.test(second) ? 'D' : typeParts.join('\xfe');
      return { name: first, length, type, flags: third, neighbour: fourth };
    }
    case 'addamountfield':
      return { name: first, type: 'AMT', flags: third, neighbour: fourth };
    case 'addoptionsfield':
      return { name: first, type: `\xfe${second}`, flags: third, neighbour: fourth };
    case 'addyesnofield':
    case 'addfieldwitheblookup':
      return { name: first, neighbour: third, allowsNeighbour: true };
    case 'addvirtualtablefield':
      return { name: first, neighbour: fourth, allowsNeighbour: true };
    case 'addreservedfield':
      return { name: first };
    case 'addlocalreferencefield':
      return { name: 'XX.LOCAL.REF', neighbour: first, allowsNeighbour: true };
    case 'addoverridefield':
      return { name: 'XX.OVERRIDE' };
    case 'addstatementnumbersfield':
      return { name: 'XX.STMT.NOS', neighbour: first };
    case 'adddeliveryreferencefield':
      return { name: 'XX.DELIVERY.REF', neighbour: first };
    default:
      return undefined;
  }
}
