// Workspaces kept in the browser, one to a slot. IndexedDB, since a project with its headers outgrows localStorage.

import type { Workspace } from "../../src/simulation/index.ts";

const STORE = "workspaces";
const LAST_SLOT = "adc2833x.slot";

function done<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

let database: Promise<IDBDatabase> | undefined;

async function store(mode: IDBTransactionMode): Promise<IDBObjectStore> {
  if (!database) {
    const opening = indexedDB.open("adc2833x", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    database = done(opening);
  }
  return (await database).transaction(STORE, mode).objectStore(STORE);
}

export async function save(slot: string, workspace: Workspace): Promise<void> {
  await done((await store("readwrite")).put(workspace, slot));
}

export async function forget(slot: string): Promise<void> {
  await done((await store("readwrite")).delete(slot));
}

/** Nothing if the slot is empty, or the browser stores nothing. */
export async function load(slot: string): Promise<Workspace | undefined> {
  try {
    const stored: Workspace | undefined = await done((await store("readonly")).get(slot));
    return stored?.format === 1 ? stored : undefined;
  } catch {
    return undefined;
  }
}

export async function slots(): Promise<string[]> {
  try {
    return (await done((await store("readonly")).getAllKeys())).map(String);
  } catch {
    return [];
  }
}

/** A small choice of the user's. Without storage it lasts until the page closes. */
export function preference(key: string): { get(): string | undefined; set(value: string): void } {
  const attempt = <T>(action: () => T): T | undefined => {
    try {
      return action();
    } catch {
      return undefined;
    }
  };
  return {
    get: () => attempt(() => localStorage.getItem(key)) ?? undefined,
    set: (value) => attempt(() => localStorage.setItem(key, value)),
  };
}

export const lastSlot = preference(LAST_SLOT);
