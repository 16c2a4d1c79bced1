export { fromT24Xml } from './tools/t24/from-xml.js';
export type { T24Row } from './tools/t24/row.js';
export { toT24Xml } from './tools/t24/to-xml.js';
