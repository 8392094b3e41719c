<script lang="ts">
  import type { IconNode } from 'lucide';
  import Icon from './Icon.svelte';

  interface Props {
    label: string;
    icon: IconNode;
    variant?: 'plain' | 'quiet';
    /** The text beside the icon. */
    text?: string;
    multiple?: boolean;
    /** Lets the user choose a folder, and passes on every file in it. */
    webkitdirectory?: boolean;
    onchoose: (files: File[]) => void;
  }

  const { label, icon, variant = 'plain', text, onchoose, ...inputAttributes }: Props = $props();

  function choose({ currentTarget: input }: Event & { currentTarget: HTMLInputElement }): void {
    onchoose([...(input.files ?? [])]);
    // Otherwise choosing the same file again would go unnoticed.
    input.value = '';
  }
</script>

<label class={[variant, { worded: text }]}>
  <Icon of={icon} size={15} />{text}
  <input type="file" aria-label={label} title={label} {...inputAttributes} onchange={choose} />
</label>

<style>
  label {
    position: relative;
    display: grid;
    flex: none;
    place-items: center;
    width: 30px;
    height: 30px;
    border: 1px solid var(--edge);
    border-radius: var(--radius);
    background: var(--page);
  }

  .worded {
    display: flex;
    gap: 6px;
    width: fit-content;
    padding: 0 10px;
    font-weight: 500;
  }

  .quiet {
    border-color: transparent;
    color: var(--muted);
  }

  label:hover {
    background: var(--fill);
  }

  label:has(:focus-visible) {
    outline: 2px solid var(--accent);
  }

  input {
    position: absolute;
    inset: 0;
    opacity: 0;
    font-size: 0;
    cursor: pointer;
  }
</style>
