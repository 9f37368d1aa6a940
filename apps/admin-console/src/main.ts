import { config } from 'zod';

// Before any schema of #domain is made: zod would probe for `eval`, which the content security policy reports.
config({ jitless: true });
await import('./app/start.js');
