<script lang="ts">
  import { MessageSquare, Shield, User, Users, Wrench } from 'lucide';
  import type { Snippet } from 'svelte';
  import { writeIn } from '../../agent/yaml';
  import { describePolicy } from '../../policy/describe';
  import { trapsIn } from '../../policy/traps';
  import { policyToText } from '../../policy/yaml';
  import { limitsOf } from '../../tools/tool';
  import type { ImportPlan, Standing } from '../../workbench/import';
  import Badge from '../kit/Badge.svelte';
  import { count } from '../kit/format';
  import Icon from '../kit/Icon.svelte';
  import LongText from '../kit/LongText.svelte';
  import Row from '../kit/Row.svelte';
  import Warnings from '../kit/Warnings.svelte';

  const { plan, children }: { plan: ImportPlan; children: Snippet } = $props();
  const MAX_CHATS = 50;
</script>

{#snippet mark(standing: Standing)}
  {#if standing === 'same'}<Badge>here already</Badge>{/if}
  {#if standing === 'namesake'}<Badge tone="warn">added beside yours</Badge>{/if}
{/snippet}

{@render children()}

{#each ['scenario', 'agent'] as const as noun (noun)}
  {@const arrivals = plan[`${noun}s`]}
  {#if arrivals.length > 0}
    <h3 class="caption">{count(arrivals.length, noun)}</h3>
    <div>
      {#each arrivals as { entry: { key, definition }, standing }, index (key)}
        <Row
          icon={noun === 'agent' ? User : Users}
          name={definition.name}
          gist={definition.description}
          joinsAbove={index > 0}
          joinsBelow={index < arrivals.length - 1}
        >
          {#snippet aside()}{@render mark(standing)}{/snippet}
          <LongText mono text={writeIn('YAML', definition)} />
        </Row>
      {/each}
    </div>
  {/if}
{/each}

{#if plan.tools.length > 0}
  <h3 class="caption">{count(plan.tools.length, 'tool')}</h3>
  <div>
    {#each plan.tools as { entry: { key, definition: tool }, standing }, index (key)}
      <Row
        icon={Wrench}
        name={tool.name}
        gist={tool.description}
        joinsAbove={index > 0}
        joinsBelow={index < plan.tools.length - 1}
      >
        {#snippet aside()}{@render mark(standing)}{/snippet}
        <LongText text={tool.description} />
        <p class="small">
          At most {limitsOf(tool).timeMs / 1000} s and {limitsOf(tool).memoryMiB} MiB for a call.
          {#if tool.program}It brings the program {tool.program.name}.{/if}
        </p>
        <LongText mono text={tool.source} />
      </Row>
    {/each}
  </div>
{/if}

{#if plan.policies.length > 0}
  <h3 class="caption">{count(plan.policies.length, 'policy', 'policies')}</h3>
  <div>
    {#each plan.policies as { entry: { key, definition: policy }, standing }, index (key)}
      <Row
        icon={Shield}
        name={policy.id}
        gist={describePolicy(policy)}
        joinsAbove={index > 0}
        joinsBelow={index < plan.policies.length - 1}
      >
        {#snippet aside()}
          {#if trapsIn(policy).length > 0}<Badge tone="warn">has a warning</Badge>{/if}
          {@render mark(standing)}
        {/snippet}
        <Warnings warnings={trapsIn(policy)} />
        <LongText mono text={policyToText(policy, 'YAML')} />
      </Row>
    {/each}
  </div>
{/if}

{#if plan.chats.length > 0}
  <h3 class="caption">{count(plan.chats.length, 'conversation')}</h3>
  {#each plan.chats.slice(0, MAX_CHATS) as { chat, messages, files, standing } (chat.id)}
    <div class="line">
      <Icon of={MessageSquare} />
      <span class="grow clip">{chat.title}</span>
      {@render mark(standing)}
      <span class="small">
        {count(messages.length, 'message')}{files.length > 0
          ? `, ${count(files.length, 'file')}`
          : ''}
      </span>
    </div>
  {/each}
  {#if plan.chats.length > MAX_CHATS}<p class="muted">
      and {count(plan.chats.length - MAX_CHATS, 'other')}
    </p>{/if}
{/if}

<p class="small">
  Nothing runs and nothing is overwritten. Tools and policies arrive switched off, unless you enable
  them: then the tools are on for new chats, and the policies for every chat. A tool arrives with no
  grants, and a policy asks before it first reaches a server.
  {#if plan.agents.length > 0}Agents and scenarios arrive switched off too. An agent that is on has
    the tools and policies that it names, whatever their switches.{/if}
  {#if plan.switches}This is a backup: Restore also brings back its pins, and switches on what was
    on.{/if}
</p>
