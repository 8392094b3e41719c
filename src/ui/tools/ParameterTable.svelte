<script lang="ts">
  import { Plus, X } from 'lucide';
  import { isJsonObject, type JsonObject } from '../../formats/json';
  import { listParameters, withParameters, withType, type Parameter } from '../../tools/parameters';
  import Button from '../kit/Button.svelte';

  const { schema, onchange }: { schema: JsonObject; onchange: (schema: JsonObject) => void } =
    $props();
  const TYPES = ['string', 'number', 'integer', 'boolean', 'array', 'object'];
  const parameters = $derived(listParameters(schema));

  /** A typed name that cannot be used, because it is empty, a number, or the name of another parameter. */
  let invalidName = $state<{ index: number; name: string }>();

  const isUsableName = (name: string): boolean =>
    /\D/.test(name) && !parameters.some((other) => other.name === name);
  const write = (changed: Parameter[]): void => onchange(withParameters(schema, changed));

  function add(): void {
    let name = 'value';
    for (let number = 2; !isUsableName(name); number++) name = `value_${number}`;
    write([...parameters, { name, required: true, schema: { type: 'string' } }]);
  }
</script>

{#if parameters.length > 0}
  <table>
    <thead class="small">
      <tr>
        <th class="name">Name</th><th class="type">Type</th><th class="required">Required</th><th>
          Description
        </th><td class="end"></td>
      </tr>
    </thead>
    <tbody>
      {#each parameters as parameter, index (index)}
        {@const property = isJsonObject(parameter.schema) ? parameter.schema : {}}
        {@const type = TYPES.find((type) => type === property.type) ?? 'other'}
        {@const set = (changes: Partial<Parameter>): void =>
          write(parameters.with(index, { ...parameter, ...changes }))}
        {@const rename = (name: string): void => {
          invalidName = isUsableName(name) || name === parameter.name ? undefined : { index, name };
          if (!invalidName) set({ name });
        }}
        <tr>
          <td>
            <input
              class="mono quiet"
              aria-label="Name of parameter {index + 1}"
              aria-invalid={invalidName?.index === index}
              spellcheck="false"
              autocapitalize="off"
              bind:value={
                () => (invalidName?.index === index ? invalidName.name : parameter.name), rename
              }
              onblur={() => (invalidName = undefined)}
            />
          </td>
          <td>
            <select
              class="quiet"
              aria-label="Type of {parameter.name}"
              bind:value={() => type, (type) => set({ schema: withType(property, type) })}
            >
              {#each TYPES as option (option)}<option>{option}</option>{/each}
              {#if type === 'other'}<option disabled>other</option>{/if}
            </select>
          </td>
          <td class="required">
            <input
              type="checkbox"
              aria-label="{parameter.name} is required"
              bind:checked={() => parameter.required, (required) => set({ required })}
            />
          </td>
          <td>
            <input
              class="quiet"
              placeholder="What it means"
              aria-label="Description of {parameter.name}"
              bind:value={
                () => (typeof property.description === 'string' ? property.description : ''),
                (description) => set({ schema: { ...property, description } })
              }
            />
          </td>
          <td>
            <Button
              variant="quiet"
              icon={X}
              label="Remove {parameter.name}"
              onclick={() => write(parameters.toSpliced(index, 1))}
            />
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
{/if}
{#if invalidName}<p class="bad" role="alert">
    Each parameter needs a name of its own, which is not a number.
  </p>{/if}
<div class="add"><Button variant="quiet" icon={Plus} onclick={add}>Add a parameter</Button></div>

<style>
  table {
    width: calc(100% + 12px);
    margin: -4px -6px 0;
    border-collapse: collapse;
    font-size: 0.8125rem;
    table-layout: fixed;
  }

  th {
    padding: 0 6px;
    font-weight: 400;
    text-align: start;
  }

  td {
    padding: 0;
  }

  .type {
    width: 84px;
  }

  .required {
    width: 64px;
    text-align: center;
  }

  .name {
    width: 25%;
  }

  .end {
    width: 26px;
  }

  .add {
    margin: -4px 0 -4px -8px;
    font-size: 0.8125rem;
  }
</style>
