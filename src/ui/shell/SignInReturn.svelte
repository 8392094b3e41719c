<script lang="ts">
  import { SIGN_IN_CHANNEL } from '../../tools/mcp/session';

  // The page's opener policy cuts this tab off from the one that began the sign-in, so the answer is broadcast.
  new BroadcastChannel(SIGN_IN_CHANNEL).postMessage(location.search);
  history.replaceState(null, '', location.pathname);
</script>

<main class="stack">
  <h1>You can close this tab</h1>
  <p>The tab in which you began the sign-in shows whether it worked.</p>
</main>

<style>
  main {
    padding: 40px;
  }
</style>
