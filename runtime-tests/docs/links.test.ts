// Links are followed as they are in the package, which has only some of the project's files.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const { files } = JSON.parse(readFileSync('package.json', 'utf8')) as { files: string[] };
const isPacked = (path: string): boolean =>
  existsSync(path) && ['README.md', 'LICENSE', ...files].some((packed) => `${path}/`.startsWith(`${packed}/`));

const inDocs = readdirSync('docs', { recursive: true, encoding: 'utf8' }).map(
  (name) => `docs/${name.replaceAll('\\', '/')}`,
);
const pages = ['README.md', 'CONTRIBUTING.md', ...inDocs.filter((path) => path.endsWith('.md'))];

const proseOf = (page: string): string => readFileSync(page, 'utf8').replace(/^```.*?^```/gms, '');
const anchorsOf = (page: string): string[] =>
  Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, title = '']) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

const links = pages.flatMap((page) =>
  Array.from(proseOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g), ([, path = '', anchor]) => ({
    page,
    target: path === '' ? page : posix.join(posix.dirname(page), path),
    anchor,
  })),
);

test('every link leads to a packed file, and to a heading in it', () => {
  const dead = links.filter(
    ({ target, anchor }) => !isPacked(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor)),
  );
  expect([dead, links.length > 100]).toEqual([[], true]);
});

test('the contents list every page', () => {
  const listed = links.flatMap(({ page, target }) => (page === 'docs/README.md' ? target : []));
  expect(listed.sort()).toEqual(pages.filter((page) => /^docs\/(?!README)/.test(page)).sort());
});
