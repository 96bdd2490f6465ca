import type { ProfileFormat } from '../../shared/contract';
import { profileToFile, type Profile } from '../../shared/schema/profile';
import { profileToC } from './c-export';
import { jsonPieces } from './json-out';
import { profileToYaml } from './yaml-out';

export const PROFILE_WRITERS: Record<ProfileFormat, (profile: Profile) => string> = {
  c: profileToC,
  yaml: profileToYaml,
  json: (profile) => [...jsonPieces(profileToFile(profile))].join(''),
};
