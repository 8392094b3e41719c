import type { Settings } from '../agent';
import { byName, list, text } from '../exchange/paddock/schema-parts';
import type { Json, JsonObject } from '../formats/json';
import type { Result } from '../formats/result';
import { checkAgainstSchema } from '../formats/schema-check';
import type { Library } from '../workbench/library/library';
import { CALL_MODES, type CallMode } from '../workbench/turn/model-choice';

/** One configuration in which the cases are run. */
export interface Variant extends Pick<Settings, 'agent' | 'scenario' | 'system'> {
  name?: string;
  /** Replacement descriptions for tools, by tool name. */
  descriptions?: Record<string, string>;
  options?: JsonObject;
  calls?: CallMode;
}

/**
 * A variant on one model, which is one column of the results. Without a model, each agent uses its
 * own.
 */
export interface Column extends Variant {
  name: string;
  model?: string;
}

export const VARIANT_FIELDS = {
  name: text,
  agent: text,
  scenario: text,
  system: text,
  descriptions: byName(text),
  options: { type: 'object' },
  calls: { enum: CALL_MODES },
};

export function readVariants(value: Json): Result<Variant[]> {
  const variant = { type: 'object', properties: VARIANT_FIELDS, additionalProperties: false };
  return checkAgainstSchema({ ...list(variant), minItems: 1 }, value, 'The variants');
}

/** Combines every variant with every model, and gives each column a unique name. */
export function buildColumns(
  models: readonly (string | undefined)[],
  variants: readonly Variant[],
): Column[] {
  const modes = new Set(variants.map(({ calls = 'native' }) => calls));
  const usedNames = new Set<string>();
  return models.flatMap((model) =>
    variants.map((variant) => {
      const { name: variantName, scenario, agent, calls = 'native' } = variant;
      const nameParts = [
        model,
        variantName || (scenario ?? agent),
        (modes.size > 1 || calls !== 'native') && `${calls} calls`,
      ];
      const baseName = nameParts.filter(Boolean).join(' · ') || 'default';
      let name = baseName;
      for (let number = 2; usedNames.has(name); number++) name = `${baseName} (${number})`;
      usedNames.add(name);
      return { ...variant, model, name };
    }),
  );
}

export function overrideDescription<T extends { name: string; description?: string }>(
  tool: T,
  { descriptions = {} }: Variant,
): T {
  return Object.hasOwn(descriptions, tool.name)
    ? { ...tool, description: descriptions[tool.name] }
    : tool;
}

export function applyVariant(library: Library, variant: Variant): Library {
  return {
    ...library,
    tools: library.tools.map((entry) => ({
      ...entry,
      definition: overrideDescription(entry.definition, variant),
    })),
  };
}
