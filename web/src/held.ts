// A file that the page holds in place of typed text. It is read at once, so a later change to it spoils nothing.

/** Larger input is for the program. */
export const MOST_BYTES = 16 * 2 ** 20;

export interface Held {
  name: string;
  size: number;
  bytes: Uint8Array<ArrayBuffer>;
  /** Why it has no bytes, if it could not be taken. */
  fault?: string;
  /** Whether it is a long paste or an example, and so is on no disk. */
  isPaste?: boolean;
}

export function refused(name: string, fault: string, size = 0): Held {
  return { name, size, bytes: new Uint8Array(), fault };
}

export async function taken(file: File, isFolder = false): Promise<Held> {
  const { name, size } = file;
  if (isFolder) return refused(name, "This is a folder. Open one file from inside it.");
  if (size > MOST_BYTES) {
    const most = `${MOST_BYTES / 2 ** 20} MiB`;
    return refused(name, `This page takes up to ${most}. The lincomp program takes more, and is faster.`, size);
  }
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    return bytes.length > 0 ? { name, size, bytes } : refused(name, "This file is empty.");
  } catch {
    return refused(name, "The browser could not read this file. It may have changed or moved, so open it again.", size);
  }
}
