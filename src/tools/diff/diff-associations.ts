import type { Finding } from './change.js';
import { pathAndDepthKey, depthOf } from './pair-fields.js';
import type { ColumnSnapshot, SchemaSnapshot } from './snapshot.js';

interface Member {
  readonly name: string;
  readonly column: ColumnSnapshot;
  readonly isHidden: boolean;
}

function allColumnsOf({ fields, hidden = {} }: SchemaSnapshot): Member[] {
  return [fields, hidden].flatMap((columns) =>
    Object.entries(columns).map(([name, column]) => ({ name, column, isHidden: columns === hidden })),
  );
}

/**
 * Lists each array that has at least one visible column, with all its columns. `level` is 0 for an outer array, and 1
 * for an array inside its rows.
 */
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

/**
 * Reports each column that has left an array or joined one. Either can damage data, because the columns of an array
 * are rewritten together when a row is added, removed or moved.
 */
export function diffAssociations(
  old: SchemaSnapshot,
  now: SchemaSnapshot,
  pairs: ReadonlyMap<string, string>,
): Finding[] {
  const oldMembers = allColumnsOf(old);
  const newArrays = arraysOf(allColumnsOf(now));
  const successorOf = ({ name, isHidden }: Member): string | undefined => (isHidden ? undefined : pairs.get(name));
  // A change of path or depth is reported elsewhere. Taking the field's new position here keeps it from being reported
  // twice.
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
    const cells = new Set(array.members.map((member) => pathAndDepthKey(columnNow(member))));
    for (const { name, level, members } of newArrays) {
      const sharesColumn = array.members.some((member) =>
        members.some((other) => !other.isHidden && other.name === successorOf(member)),
      );
      if (level !== array.level || !sharesColumn) continue;
      const cellsNow = new Set(members.map(({ column }) => pathAndDepthKey(column)));
      for (const member of oldMembers) {
        const was = cells.has(pathAndDepthKey(columnNow(member)));
        const is = cellsNow.has(pathAndDepthKey(columnNow(member)));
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
