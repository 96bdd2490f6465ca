import type * as z from 'zod';
import { PROFILE_FORMAT, profileSchema } from './profile';
import { SCENARIO_FORMAT, scenarioSchema } from './scenario';
import { stepJsonSchema } from './steps';
import { jsonSchemaOf } from './values';

function publish(title: string, schema: z.ZodType): object {
  const json = jsonSchemaOf(schema);
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title,
    ...json,
    properties: { $schema: { type: 'string' }, ...(json.properties as object) },
  };
}

/** The JSON Schemas in schemas/. They describe the usual spelling of each word, though the lab reads others too. */
export function publishedSchemas(): Record<'profile' | 'scenario', object> {
  return {
    profile: publish(PROFILE_FORMAT, profileSchema),
    scenario: { ...publish(SCENARIO_FORMAT, scenarioSchema), $defs: { step: stepJsonSchema() } },
  };
}
