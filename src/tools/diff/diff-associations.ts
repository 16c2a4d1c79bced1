import type { Finding } from './change.js';
import { cellsOf, depthOf } from './pair-fields.js';
import type { ColumnSnapshot, SchemaSnapshot } from './snapshot.js';

interface Member {
  readonly name: string;
  readonly column: ColumnSnapshot;
  readonly isHidden: boolean;
}

function membersOf({ fields, hidden = {} }: SchemaSnapshot): Member[] {
  return [fields, hidden].flatMap((columns) =>
    Object.entries(columns).map(([name, column]) => ({ name, column, isHidden: columns === hidden })),
  );
}

/** The columns of each array that has a visible one, by its dotted path and its level. */
function arraysOf(members: readonly Member[]): { name: string; level: number; members: Member[] }[] {
  const arrays = new Map<string, { name: string; level: number; members: Member[] }>();
  for (const member of members) {
    member.column.arrays?.forEach((name, level) => {
      const array = arrays.get(`${level} ${name}`) ?? { name, level, members: [] };
      arrays.set(`${level} ${name}`, array);
      array.members.push(member);
    });
  }
  return [...arrays.values()].filter((array) => array.members.some(({ isHidden }) => !isHidden));
}

/** The columns that no longer move with the rows that they did, or that now move with others. */
export function diffAssociations(
  old: SchemaSnapshot,
  now: SchemaSnapshot,
  pairs: ReadonlyMap<string, string>,
): Finding[] {
  const oldMembers = membersOf(old);
  const newArrays = arraysOf(membersOf(now));
  const successorOf = ({ name, isHidden }: Member): string | undefined => (isHidden ? undefined : pairs.get(name));
  // A field that moved or changed its depth is reported as that, and is followed here.
  const columnNow = (member: Member): ColumnSnapshot => now.fields[successorOf(member) ?? ''] ?? member.column;
  const findings = new Map<string, Finding>();

  function report(member: Member, code: string, what: string): void {
    if (depthOf(columnNow(member)) !== depthOf(member.column)) return;
    const after = successorOf(member);
    const field = after ?? member.name;
    const message = `${member.isHidden ? 'The hidden field' : 'Field'} '${field}' ${what}`;
    if (!findings.has(field))
      findings.set(field, { severity: 'data', code, field, message, before: member.name, after });
  }

  for (const array of arraysOf(oldMembers)) {
    const cells = new Set(array.members.map((member) => cellsOf(columnNow(member))));
    for (const { name, level, members } of newArrays) {
      const isHeir = array.members.some((member) =>
        members.some((other) => !other.isHidden && other.name === successorOf(member)),
      );
      if (level !== array.level || !isHeir) continue;
      const cellsNow = new Set(members.map(({ column }) => cellsOf(column)));
      for (const member of oldMembers) {
        const was = cells.has(cellsOf(columnNow(member)));
        const is = cellsNow.has(cellsOf(columnNow(member)));
        if (was && !is && array.members.includes(member))
          report(
            member,
            'association_left',
            member.isHidden && members.some((other) => other.name === member.name)
              ? `has another path in '${name}'. Its stored values would stay where they are, and no longer move with their rows.`
              : `was a column of '${array.name}', and is not one of '${name}' now. Adding, removing or moving a row there would leave its stored values with the wrong rows. To hide a column, use omit.`,
          );
        else if (is && !was)
          report(
            member,
            'association_joined',
            `has become a column of '${name}'. Its stored values would be read as those rows, and moved with them.`,
          );
      }
    }
  }
  return [...findings.values()];
}
