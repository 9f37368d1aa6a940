import { randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, mkdtemp, readdir, rm, symlink, unlink } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { StartupError } from '#runtime';
import { errorCode, type DataFolder } from './data-folder.js';

const ATTEMPTS = 6;
const MAX_SOCKET_PATH_BYTES = 100;

export class FolderInUseError extends StartupError {}

export interface FolderLock {
  release(): Promise<void>;
}

/**
 * Gives one process the data folder. Each contender listens on a socket of its own in `locks/`, and wins if
 * no other socket there answers. Unlike a pid file, a socket is dead as soon as its process is, and means
 * the same in every container that mounts the folder.
 */
export async function lockFolder(folder: DataFolder, remedy: string): Promise<FolderLock> {
  if (process.platform === 'win32')
    throw new StartupError(
      'The embedded database needs Linux, macOS or WSL. Set SEPAL_DATABASE_URL instead.',
    );
  await mkdir(folder.locks, { recursive: true, mode: 0o700 });
  const name = `${process.pid}-${randomBytes(4).toString('hex')}`;

  return withShortPath(folder.locks, name, async (locks) => {
    for (let attempt = 1; ; attempt++) {
      const server = createServer((socket) => socket.destroy()).unref();
      await once(server.listen(join(locks, name)), 'listening');
      const release = async (): Promise<void> => {
        server.close();
        await removeSocket(join(folder.locks, name));
      };

      const rival = await findRival(locks, name);
      if (rival === undefined) return { release };
      await release();
      if (attempt === ATTEMPTS)
        throw new FolderInUseError(
          `Another Sepal (process ${Number.parseInt(rival)}) is using ${folder.root}. ${remedy}`,
        );
      // Two that arrive together both step back; the pause lets one of them through.
      await sleep(randomInt(10, 60 * attempt));
    }
  });
}

async function findRival(locks: string, ownName: string): Promise<string | undefined> {
  for (const name of await readdir(locks)) {
    if (name === ownName) continue;
    if (await isAlive(join(locks, name))) return name;
    await removeSocket(join(locks, name));
  }
  return undefined;
}

/**
 * Not `rm`, which stats the path first. While its last stat is of a socket, Node 20 stops resolving symbolic
 * links, and imports through a linked node_modules come out undefined.
 */
async function removeSocket(path: string): Promise<void> {
  try {
    await unlink(path);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
}

async function isAlive(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return !['ECONNREFUSED', 'ENOENT', 'ENOTSOCK'].includes(errorCode(error));
  } finally {
    socket.destroy();
  }
}

/** A socket's path is limited in length, so a deep folder is reached through a temporary link. */
async function withShortPath<T>(
  directory: string,
  name: string,
  use: (path: string) => Promise<T>,
): Promise<T> {
  if (Buffer.byteLength(join(directory, name)) < MAX_SOCKET_PATH_BYTES) return use(directory);
  const temporary = await mkdtemp(join(tmpdir(), 'sepal-'));
  try {
    await symlink(directory, join(temporary, 'l'));
    return await use(join(temporary, 'l'));
  } finally {
    await rm(temporary, { recursive: true });
  }
}
