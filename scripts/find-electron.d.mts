/** `folder` is the electron package. A `reason` is a clause in lower case, such as `there is no display`. */
export function findElectron(env?: NodeJS.ProcessEnv, folder?: string): { path: string } | { reason: string };
