// 3GPP's OpenAPI files as a judge of N50's bodies. They allow unknown properties; here one is a fault, as it is a slip.
import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { parse } from 'yaml';
import { sharedPath } from './shared.ts';

const FILES = ['TS29518_Namf_Communication.yaml', 'TS29571_CommonData.yaml', 'TS29510_Nnrf_AccessToken.yaml'];
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

function strictly(key, value) {
  // The other files describe what no warning has. Of them we send only the types of network function, as strings.
  const [file] = typeof value?.$ref === 'string' ? value.$ref.split('#') : [];
  if (file && !FILES.includes(file)) return value.$ref.endsWith('/NFType') ? { type: 'string' } : false;
  if (key === 'nullable' || key === 'discriminator') return undefined;
  return value?.type === 'object' && value.properties ? { additionalProperties: false, ...value } : value;
}

/** Gives what is wrong with a value, by the name of a schema. */
export function n50Judge() {
  const ajv = new Ajv({ strict: false, allErrors: true, logger: false, unicodeRegExp: false, formats: { uuid: UUID } });
  for (const file of FILES) {
    const { components } = parse(readFileSync(sharedPath(`n50/${file}`), 'utf8'));
    ajv.addSchema(JSON.parse(JSON.stringify({ components: { schemas: components.schemas } }), strictly), file);
  }
  return (name, value) => {
    const validate = FILES.map((file) => ajv.getSchema(`${file}#/components/schemas/${name}`)).find(Boolean);
    return validate(value)
      ? []
      : validate.errors.map(({ instancePath, message }) => `${name}${instancePath} ${message}`);
  };
}
