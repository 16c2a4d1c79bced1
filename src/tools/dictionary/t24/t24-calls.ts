// Describes the field that each of T24's `Table.add…` calls adds, from the arguments of the call.

/** The field that a call adds. */
interface AddedField {
  readonly name: string;
  readonly length?: string;
  readonly type?: string;
  readonly flags?: string;
  /** An argument that may name another field, beside which T24 is to put this one. */
  readonly neighbour?: string;
  /**
   * Whether a call that names a neighbour is imported with a note, where other calls are refused. Users' programs rely
   * on the import of these calls, so they must not be refused.
   */
  readonly allowsNeighbour?: boolean;
}

/**
 * Returns the field that a call adds, or `undefined` for an unknown method. `method` is in lower case. `given` has the
 * values of the arguments, in which a constant with no known value is its name between two `\0` characters.
 */
export function fieldAddedBy(method: string, given: readonly string[]): AddedField | undefined {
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
      // The type is a constant such as `T24_Date`, or a dynamic array with the length in attribute 2 and the type from
      // 3 on.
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
