/** Puts attributes that are linked, directly or through others, into groups. Gives what stands for an attribute's group. */
export function linkGroups(links: Iterable<readonly number[]>): (attribute: number) => number {
  const parents = new Map<number, number>();
  function rootOf(attribute: number): number {
    let root = attribute;
    for (let parent = parents.get(root); parent !== undefined; parent = parents.get(root)) root = parent;
    if (root !== attribute) parents.set(attribute, root);
    return root;
  }
  for (const attributes of links) {
    const root = rootOf(attributes[0] ?? 0);
    for (const attribute of attributes) if (rootOf(attribute) !== root) parents.set(rootOf(attribute), root);
  }
  return rootOf;
}
