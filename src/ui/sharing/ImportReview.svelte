<script lang="ts">
  import { MessageSquare, Shield, User, Users, Wrench } from 'lucide';
  import type { Snippet } from 'svelte';
  import { DEFINITION_KINDS } from '../../agent';
  import { countOf } from '../../formats/plural';
  import { stringifyAs } from '../../formats/yaml';
  import { describePolicy } from '../../policy/describe';
  import { listPolicyWarnings } from '../../policy/warnings';
  import { policyToText } from '../../policy/yaml';
  import { isSkill, resolveLimits } from '../../tools/tool';
  import type { ImportStatus } from '../../workbench/sharing/import';
  import type { ImportSummary } from '../../workbench/sharing/import-summary';
  import Badge from '../kit/Badge.svelte';
  import { formatNumber } from '../kit/format';
  import Icon from '../kit/Icon.svelte';
  import LongText from '../kit/LongText.svelte';
  import Row from '../kit/Row.svelte';
  import Warnings from '../kit/Warnings.svelte';

  const { review, children }: { review: ImportSummary; children: Snippet } = $props();

  const sortNewFirst = <T extends { status: ImportStatus }>(items: readonly T[]): T[] =>
    items.toSorted((a, b) => Number(a.status === 'same') - Number(b.status === 'same'));
</script>

{#snippet statusBadge(status: ImportStatus)}
  {#if status === 'same'}<Badge>here already</Badge>{/if}
  {#if status === 'name-taken'}<Badge tone="warn">added beside yours</Badge>{/if}
{/snippet}

<p class="small">
  Nothing runs and nothing is overwritten.
  {#if DEFINITION_KINDS.some((kind) => review[kind].length > 0)}Tools and policies arrive switched
    off, unless you enable them: then the tools are on for new chats, and the policies for every
    chat. A tool arrives with no grants, and a policy asks before it first reaches a server.{/if}
  {#if review.agents.length > 0}Agents and scenarios arrive switched off too. An enabled agent uses
    the tools and policies that it names, even if they are switched off.{/if}
  {#if review.isBackup}This is a backup: Restore also brings back its pins, and switches on what was
    on.{/if}
</p>

{@render children()}

{#each ['scenario', 'agent'] as const as noun (noun)}
  {@const items = review[`${noun}s`]}
  {#if items.length > 0}
    <h3 class="caption">{countOf(items.length, noun)}</h3>
    <div>
      {#each sortNewFirst(items) as { entry: { key, definition }, status }, index (key)}
        <Row
          icon={noun === 'agent' ? User : Users}
          name={definition.name}
          summary={definition.description}
          joinsAbove={index > 0}
          joinsBelow={index < items.length - 1}
        >
          {#snippet aside()}{@render statusBadge(status)}{/snippet}
          <LongText mono text={stringifyAs('YAML', definition)} />
        </Row>
      {/each}
    </div>
  {/if}
{/each}

{#each ['tool', 'skill'] as noun (noun)}
  {@const items = review.tools.filter(
    ({ entry }) => isSkill(entry.definition) === (noun === 'skill'),
  )}
  {#if items.length > 0}
    <h3 class="caption">{countOf(items.length, noun)}</h3>
    <div>
      {#each sortNewFirst(items) as { entry: { key, definition: tool }, status }, index (key)}
        <Row
          icon={Wrench}
          name={tool.name}
          summary={tool.description}
          joinsAbove={index > 0}
          joinsBelow={index < items.length - 1}
        >
          {#snippet aside()}{@render statusBadge(status)}{/snippet}
          <LongText text={tool.description} />
          <p class="small">
            At most {resolveLimits(tool).timeMs / 1000} s and {resolveLimits(tool).memoryMiB} MiB for
            a call.
            {#if tool.program}The tool includes the program {tool.program.name}.{/if}
          </p>
          <LongText mono text={tool.source} />
          {#each tool.skillFiles ?? [] as file, index (index)}
            <details>
              <summary><code>{file.name}</code></summary><LongText
                mono
                text={'text' in file ? file.text : 'This is not a text file.'}
              />
            </details>
          {/each}
        </Row>
      {/each}
    </div>
  {/if}
{/each}

{#if review.policies.length > 0}
  <h3 class="caption">{countOf(review.policies.length, 'policy', 'policies')}</h3>
  <div>
    {#each sortNewFirst(review.policies) as { entry: { key, definition: policy }, status }, index (key)}
      <Row
        icon={Shield}
        name={policy.id}
        summary={describePolicy(policy)}
        joinsAbove={index > 0}
        joinsBelow={index < review.policies.length - 1}
      >
        {#snippet aside()}
          {#if listPolicyWarnings(policy).length > 0}<Badge tone="warn">has a warning</Badge>{/if}
          {@render statusBadge(status)}
        {/snippet}
        <Warnings warnings={listPolicyWarnings(policy)} />
        <LongText mono text={policyToText(policy, 'YAML')} />
      </Row>
    {/each}
  </div>
{/if}

{#if review.chats > 0}
  {@const { chats, chatsHereAlready: here, listed } = review}
  <h3 class="caption">
    {countOf(chats, 'conversation')}{here > 0 && chats > 1
      ? `, ${formatNumber(here)} here already`
      : ''}
  </h3>
  {#each listed as { id, title, messages, files, status } (id)}
    <div class="line">
      <Icon of={MessageSquare} />
      <span class="grow clip">{title}</span>
      {@render statusBadge(status)}
      <span class="small size">
        {countOf(messages, 'message')}{files > 0 ? `, ${countOf(files, 'file')}` : ''}
      </span>
    </div>
  {/each}
  {#if chats > listed.length}<p class="muted">and {countOf(chats - listed.length, 'other')}</p>{/if}
{/if}

<style>
  .size {
    flex: none;
  }
</style>
