export { directoryStore } from './node/directory-store.js';
