<script lang="ts">
  import { untrack } from 'svelte';
  import { DEFINITION_KINDS } from '../../agent';
  import { writeFile } from '../../exchange/paddock/write';
  import { readPaddockFile } from '../../exchange/read-paddock-file';
  import { parseJson } from '../../formats/json';
  import type { WatchedFolder } from '../../tools/mcp/bridge-protocol';
  import { compareWithFolder } from '../../workbench/sharing/watched';
  import { useApp } from '../state/app';
  import { useImportOffers } from '../state/import/offer.svelte';
  import type { McpState } from '../state/mcp/mcp.svelte';
  import { forgetCommandToken } from '../state/runtime/command-token';

  /** This component draws nothing. It joins `paddock serve`, and follows the folders of `--with`. */
  const { token, mcp }: { token: string; mcp: McpState } = $props();
  const { library, notices } = useApp();
  const offers = useImportOffers();
  /** The names that the user was last asked to review. A review that was cancelled is not offered again at every save. */
  let offeredNames = '';

  void untrack(() => mcp.joinCommand(token)).then((isJoined) => isJoined || forgetCommandToken());

  const files = $derived.by(() => {
    const contents = mcp.folder?.contents;
    return contents?.ok ? readPaddockFile(parseJson(contents.value) ?? null) : contents;
  });

  $effect(() => {
    if (files?.ok !== false) return;
    const text = `The files of ${mcp.folder?.name} were not taken, so the earlier versions stay in use. ${files.message}`;
    untrack(() => notices.show({ tone: 'bad', text }));
  });

  // This also runs when the library changes, so that entries follow their files as soon as they have been imported.
  $effect(() => {
    const { folder } = mcp;
    if (!folder || !files?.ok) return;
    const changes = compareWithFolder(library, folder.id, files.value, Date.now());
    const isReviewOpen = !!offers.current;
    untrack(() => apply(folder, changes, isReviewOpen));
  });

  function apply(
    { name }: WatchedFolder,
    { entries, updated, unreviewed }: ReturnType<typeof compareWithFolder>,
    isReviewOpen: boolean,
  ): void {
    for (const kind of DEFINITION_KINDS)
      if (entries[kind].length > 0) void library.save(kind, ...entries[kind]);
    if (updated.length > 0) notices.show({ text: `Updated from ${name}: ${updated.join(', ')}.` });
    if (!unreviewed || isReviewOpen) return;
    const names = JSON.stringify(
      [unreviewed.tools, unreviewed.agents, unreviewed.scenarios]
        .flat()
        .map((one) => one.name)
        .concat(unreviewed.policies.map(({ id }) => id)),
    );
    if (names === offeredNames) return;
    offeredNames = names;
    offers.offer({ files: [new File([writeFile(unreviewed)], `The files of ${name}`)] });
  }
</script>
