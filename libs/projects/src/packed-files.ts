import { z } from 'zod';
import type { ProjectFiles } from './project.js';

/** A project's files as JSON: each path with its bytes in base64. */
export const packedFilesSchema = z.record(z.string(), z.base64('expected the bytes of the file in base64'));
export type PackedFiles = z.infer<typeof packedFilesSchema>;

export function pack(files: ProjectFiles): PackedFiles {
  return Object.fromEntries([...files].map(([path, bytes]) => [path, bytes.toString('base64')]));
}

export function unpack(files: PackedFiles): ProjectFiles {
  return new Map(Object.entries(files).map(([path, base64]) => [path, Buffer.from(base64, 'base64')]));
}
