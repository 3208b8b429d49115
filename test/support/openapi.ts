// openapi.json as a judge of replies. It lets clients meet new properties; here an unknown one is a fault.
import { readFileSync } from 'node:fs';
import { Ajv2020 } from 'ajv/dist/2020.js';

export const DOCUMENT = JSON.parse(readFileSync('openapi.json', 'utf8'), (_, value) =>
  value?.type?.includes?.('object') && value.properties ? { additionalProperties: false, ...value } : value,
);

const ajv = new Ajv2020({ allErrors: true, allowUnionTypes: true, keywords: ['components'] });
ajv.addFormat('date-time', /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/);
ajv.addSchema({ components: DOCUMENT.components }, 'api');

export const resolved = (part) =>
  part?.$ref
    ? part.$ref
        .split('/')
        .slice(1)
        .reduce((at, key) => at[key], DOCUMENT)
    : part;

/** By route, as `GET /alerts/{id}`. */
export const OPERATIONS = Object.fromEntries(
  Object.entries(DOCUMENT.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => [`${method.toUpperCase()} ${path}`, operation]),
  ),
);

const validators = new Map();

/** Whatever in a handler's reply is not as described. */
export function faultsOf(route, { statusCode, headers, body }) {
  const response = resolved(OPERATIONS[route].responses[statusCode]);
  const [type = ''] = headers['content-type']?.split(';') ?? [];
  const content = response?.content?.[type];
  if (type ? !content : !response || response.content) return [`${route} has no ${statusCode} in ${type}`];
  const described = Object.entries(response.headers ?? {}).map(([name, { required }]) => [
    name.toLowerCase(),
    required,
  ]);
  const faults = [
    ...described.filter(([name, required]) => required && !(name in headers)).map(([name]) => `no ${name}`),
    ...Object.keys(headers)
      .filter((name) => !/content-type|cache-control/.test(name) && !described.some(([known]) => known === name))
      .map((name) => `the header ${name} is not described`),
  ];
  if (!type.includes('json')) return faults;
  const schema = JSON.stringify(content.schema).replaceAll('"#/', '"api#/');
  if (!validators.has(schema)) validators.set(schema, ajv.compile(JSON.parse(schema)));
  const validate = validators.get(schema);
  return validate(JSON.parse(body)) ? faults : [...faults, ...validate.errors];
}
