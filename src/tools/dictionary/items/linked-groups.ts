/**
 * Groups attributes that are linked, directly or through other attributes (a union-find). Returns a function that gives
 * the root of an attribute's group, which is one member that stands for all. With the links `[1, 2]` and `[2, 3]`,
 * attributes 1, 2 and 3 have the same root.
 */
export function createGroupRootFinder(links: Iterable<readonly number[]>): (attribute: number) => number {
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
