import { defineStore } from 'pinia';
import { ref } from 'vue';
import { useBench } from '../bench/store';
import { isRefused } from '../lab/client';
import { useNotices } from '../shell/notices';
import { useShell } from '../shell/store';

type NamingMethod = 'createProfile' | 'renameProfile' | 'duplicateProfile';

/** The saved profiles, and what is done to one as a whole. */
export const useLibrary = defineStore('library', () => {
  const [bench, shell, notices] = [useBench(), useShell(), useNotices()];
  /** Goes up whenever the saved profiles, scenarios or runs may have changed. */
  const version = ref(0);

  function refresh(): void {
    version.value++;
  }

  function showProfile(): void {
    if (shell.view === 'Scenarios' || shell.view === 'Runs') shell.view = 'Memory';
  }

  async function open(id: number): Promise<void> {
    await bench.request('openProfile', { id });
    showProfile();
  }

  function askName(method: NamingMethod, title: string, confirm: string, initial: string): void {
    const submit = async (name: string): Promise<void> => {
      await bench.request(method, { name });
      refresh();
      showProfile();
    };
    shell.namePrompt = { title, confirm, initial, submit };
  }

  const create = (): void => askName('createProfile', 'New profile', 'Create', '');
  const rename = (): void => askName('renameProfile', 'Rename profile', 'Rename', bench.profile?.name ?? '');
  const duplicate = (): void =>
    askName('duplicateProfile', 'Duplicate profile', 'Duplicate', `${bench.profile?.name} copy`);
  const revert = (): Promise<void> => bench.request('revertProfile', {});

  async function save(overwrite = false): Promise<void> {
    try {
      await bench.request('saveProfile', { overwrite });
      refresh();
    } catch (error) {
      if (!isRefused(error, 'stale')) throw error;
      const actions = [
        { label: 'Save as a copy', run: duplicate },
        { label: 'Overwrite', run: () => save(true) },
        { label: 'Take theirs', run: revert },
      ];
      notices.show({ text: error.message, isError: true, actions });
    }
  }

  async function remove(): Promise<void> {
    if (!bench.view) return;
    const { profileId: id, profile } = bench.view;
    await bench.request('deleteProfile', { id });
    refresh();
    notices.offerUndo(`Deleted “${profile.name}”.`, () => bench.request('restoreProfile', { id }).then(refresh));
  }

  return { version, refresh, open, create, rename, duplicate, revert, save, remove };
});
