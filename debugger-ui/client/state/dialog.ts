import { Store } from './store.ts';

export const dialog = new Store<'start' | 'help' | 'delete' | undefined>(undefined);

export const closeDialog = (): void => dialog.set(undefined);
