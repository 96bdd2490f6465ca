import * as z from 'zod';

// Zod otherwise tries `new Function`, which the page's content security policy reports. Import this before any schema.
z.config({ jitless: true });
