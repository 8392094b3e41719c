<script lang="ts">
  import { countOf } from '../../formats/plural';
  import { readWebAddress } from '../../formats/web-address';
  import { TELEMETRY_DEFAULTS, type Destination } from '../../telemetry/settings';
  import Button from '../kit/Button.svelte';
  import Choice from '../kit/Choice.svelte';
  import { formatDateTime } from '../kit/format';
  import Notice from '../kit/Notice.svelte';
  import NumberField from '../kit/NumberField.svelte';
  import Switch from '../kit/Switch.svelte';
  import TextField from '../kit/TextField.svelte';
  import { useApp } from '../state/app';
  import type { Telemetry } from '../state/telemetry/telemetry.svelte';
  import { watchTraces } from '../state/telemetry/watch-traces.svelte';

  const { telemetry }: { telemetry: Telemetry } = $props();
  const { preferences, store, notices, activity } = useApp();
  const { traceExport } = $derived(telemetry);
  const { destination, content = false, keepTurns, keepDays } = $derived(preferences.telemetry);
  const unsent = watchTraces(activity, () => store.turns.unsentCount());

  const typed = $state<Destination>({
    kind: 'collector',
    address: '',
    name: '',
    secret: '',
    ...preferences.telemetry.destination,
  });
  let error = $state<string>();
  const isLangfuse = $derived(typed.kind === 'langfuse');

  async function save(): Promise<void> {
    const url = readWebAddress(typed.address);
    const name = typed.name.trim() || (isLangfuse ? '' : 'Authorization');
    const secret = typed.secret.trim();
    if (!url.ok) error = url.message;
    else if (isLangfuse && !(name && secret)) error = 'Langfuse needs both keys.';
    else if (!/^[\w-]+$/.test(name) || !/^[ -~]*$/.test(secret))
      error = 'A header or a key may hold only plain ASCII, and the name may not contain spaces.';
    else {
      error = undefined;
      typed.address = url.value.origin + url.value.pathname.replace(/\/$/, '');
      await preferences.setTelemetry({ destination: { ...typed, name, secret } });
      await traceExport.send();
    }
  }

  async function switchOff(): Promise<void> {
    await preferences.setTelemetry({ destination: undefined });
    await notices.saving(store.turns.markSent());
  }
</script>

<p class="muted">
  Traces stay in this browser, unless you name a place to send them to, as OTLP over HTTP.
</p>
<div class="pair">
  <Choice
    label="Export to"
    options={{ collector: 'An OpenTelemetry collector', langfuse: 'Langfuse' }}
    bind:value={typed.kind}
  />
  <TextField
    label="Export address"
    placeholder={isLangfuse ? 'https://cloud.langfuse.com' : 'http://localhost:4318'}
    {error}
    bind:value={typed.address}
    onsubmit={save}
  />
  <TextField
    label={isLangfuse ? 'Public key' : 'Header, if it needs one'}
    placeholder={isLangfuse ? 'pk-lf-…' : 'Authorization'}
    bind:value={typed.name}
    onsubmit={save}
  />
  <TextField
    label={isLangfuse ? 'Secret key' : "The header's value"}
    type="password"
    bind:value={typed.secret}
    onsubmit={save}
  />
</div>
<div class="line wrap">
  <Button onclick={save}>{destination ? 'Save and export now' : 'Start exporting'}</Button>
  {#if destination}<Button onclick={switchOff}>Switch export off</Button>{/if}
  <p class="small" role="status" aria-label="Export" aria-busy={traceExport.isSending}>
    {#if !destination}
      Export is off.
    {:else if unsent.value}
      {countOf(unsent.value, 'turn')} not sent yet.
    {:else if traceExport.sentAt && !traceExport.error}
      Everything was sent by {formatDateTime(traceExport.sentAt)}.
    {/if}
  </p>
</div>
{#if destination && traceExport.error}
  <Notice tone="warn">
    <p>
      {traceExport.error.message}
      {traceExport.error.isPermanent ? 'Spans wait until you save again.' : 'Paddock keeps trying.'}
    </p>
  </Notice>
{/if}
<div class="line">
  <Switch
    label="Content in spans"
    checked={content}
    onchange={(content) => preferences.setTelemetry({ content })}
  />
  <p>
    Content in spans<br /><span class="small">
      Messages, arguments and results of later turns, as the policies left them.
    </span>
  </p>
</div>
<!-- Prunes only when a field loses the focus, so that typing 1 on the way to 1000 deletes nothing. -->
<div class="pair" onchange={() => telemetry.prune()}>
  <NumberField
    label="Turns to keep traces of"
    hint="0 switches tracing off."
    integer
    min={0}
    max={50_000}
    placeholder={String(TELEMETRY_DEFAULTS.keepTurns)}
    value={keepTurns}
    onchange={(keepTurns) => preferences.setTelemetry({ keepTurns })}
  />
  <NumberField
    label="Days to keep them"
    integer
    min={1}
    placeholder={String(TELEMETRY_DEFAULTS.keepDays)}
    value={keepDays}
    onchange={(keepDays) => preferences.setTelemetry({ keepDays })}
  />
</div>
