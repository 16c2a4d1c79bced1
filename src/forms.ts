export { applyForm } from './odm/forms/apply-form.js';
export { coerce, type FormSchema } from './odm/forms/coerce.js';
export type { FormValues } from './odm/forms/form-values.js';
