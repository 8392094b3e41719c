<script lang="ts">
  import { Upload } from 'lucide';
  import FileButton from '../kit/FileButton.svelte';
  import { useImportOffers } from '../state/import/offer.svelte';

  const offers = useImportOffers();
</script>

<FileButton
  label="Import"
  icon={Upload}
  multiple
  onchoose={(files) => files[0] && offers.offer({ files })}
/>
