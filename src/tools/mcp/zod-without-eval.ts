import { config } from 'zod';

// The MCP client's schemas would otherwise try `new Function`, which the CSP reports.
config({ jitless: true });
