export { coerce, type FormSchema } from './odm/forms/coerce.js';
