import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { Schema, type InferDocumentObject } from 'mvschema';
import { coerce, type FormValues } from 'mvschema/forms';
import type { Assert } from 'mvschema/testing';
import { useFieldArray, useForm } from 'react-hook-form';

const order = new Schema({
  status: { type: 'string', path: 1, enum: ['O', 'S'], required: true },
  lines: [{ sku: { type: 'string', path: 2 }, qty: { type: 'number', path: 3 } }],
});

// The resolver alone gives the names, the rows and the result.
const { control, handleSubmit, register, watch, setValue } = useForm({
  resolver: standardSchemaResolver(coerce(order)),
  defaultValues: order.decode('O'),
});
register('lines.0.qty');
// @ts-expect-error -- a line has no such field
register('lines.0.qyt');

const { append, fields } = useFieldArray({ control, name: 'lines' });
append({ sku: '', qty: '' });
fields.map(({ id, sku }, index) => [id, sku, register(`lines.${index}.qty`)]);
handleSubmit((value) => true satisfies Assert<typeof value, InferDocumentObject<typeof order>>);

// Until it is submitted, a number may still be text.
const qty = watch('lines.0.qty');
true satisfies Assert<typeof qty, number | string | null | undefined>;
setValue('status', 'S');

// Any object is a form too, so name the type to have the errors and the values by key.
const named = useForm<FormValues<typeof order>, unknown, InferDocumentObject<typeof order>>({
  resolver: standardSchemaResolver(coerce(order)),
});
named.reset({ status: named.getValues().status });
named.formState.errors.lines?.[0]?.qty?.message satisfies string | undefined;
useFieldArray({ control: named.control, name: 'lines' }).append({ qty: 1 });

// A patch has the same names.
useForm({ resolver: standardSchemaResolver(coerce(order.partial())) }).register('lines.0.qty');
