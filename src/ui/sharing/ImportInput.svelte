<script lang="ts">
  import { Upload } from 'lucide';
  import FileButton from '../kit/FileButton.svelte';
  import { useOffers } from '../state/import/offer.svelte';

  const offers = useOffers();
</script>

<FileButton
  label="Import"
  icon={Upload}
  multiple
  onchoose={(files) => files[0] && (offers.current = { files })}
/>
