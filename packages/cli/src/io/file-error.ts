import { messageOf, PincerError } from '@pincer/core';

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of the path is not a folder',
  EROFS: 'the file system is read-only',
};

/** Turns the system's refusal into a message for the user. Other errors come back unchanged. */
export function fileError(verb: 'read' | 'write' | 'run', path: string, error: unknown): unknown {
  const { code, syscall } = (error ?? {}) as NodeJS.ErrnoException;
  if (code === undefined || syscall === undefined) return error;
  const message = `Cannot ${verb} ${path}: ${CAUSES[code] ?? messageOf(error)}.`;
  return new PincerError(verb === 'read' ? 'input' : 'usage', message, { cause: error });
}
