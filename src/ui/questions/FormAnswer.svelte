<script lang="ts">
  import type { Answer, FormRequest } from '../../agent';
  import Button from '../kit/Button.svelte';
  import Field from '../kit/Field.svelte';
  import { readFormFields, readFormValues } from './form-fields';

  const { request, onanswer }: { request: FormRequest; onanswer: (answer: Answer) => void } =
    $props();
  const { schema = {}, url } = $derived(request);
  const fields = $derived(readFormFields(schema));

  function submit(event: SubmitEvent & { currentTarget: HTMLFormElement }): void {
    event.preventDefault();
    onanswer({
      choice: 'once',
      arguments: readFormValues(fields, new FormData(event.currentTarget)),
    });
  }
</script>

<form class="stack" onsubmit={submit}>
  {#if url && /^https?:\/\//i.test(url)}
    <p>The server wants you to open <a href={url} target="_blank" rel="noreferrer">{url}</a></p>
  {:else if url}
    <p class="bad">The server gave an address that is not a web page, so it is not shown.</p>
  {/if}
  <div class="pair">
    {#each fields as { name, label, hint, required, control, options, limits, initial } (name)}
      {#if control === 'checkbox'}
        <label class="line">
          <input type="checkbox" {name} checked={initial === true} />
          <span class="grow">{label} <span class="small">{hint}</span></span>
        </label>
      {:else}
        <Field label={required ? `${label} (required)` : label} {hint}>
          {#snippet children(attributes)}
            {#if control === 'choice' || control === 'choices'}
              <select {...attributes} {name} {required} multiple={control === 'choices'}>
                {#if control === 'choice'}<option value=""></option>{/if}
                {#each options as [value, text], index (index)}
                  <option {value} selected={[initial].flat().includes(value)}>{text}</option>
                {/each}
              </select>
            {:else}
              <input
                {...attributes}
                {...limits}
                {name}
                {required}
                type={control}
                defaultValue={initial ?? ''}
                autocomplete="off"
              />
            {/if}
          {/snippet}
        </Field>
      {/if}
    {/each}
  </div>
  <p class="small">
    Your answer goes to the tool's MCP server. Never give it a password or a key here.
  </p>
  <div class="line wrap">
    <Button variant="primary" type="submit">{url ? 'Continue' : 'Answer'}</Button>
    <Button variant="quiet" onclick={() => onanswer({ choice: 'deny' })}>Do not answer</Button>
  </div>
</form>
