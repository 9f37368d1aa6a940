import { host } from './bridge.js';
import { text } from './domain/bean.js';
import { fromBase64 } from './java/bytes.js';
import { DataHandler } from './java/io.js';

function get(path: unknown): DataHandler {
  const { content, contentType } = host('getAsset', String(path));
  return new DataHandler(fromBase64(content), contentType);
}

/** A script's `api.assets`. */
export const assets = {
  get,
  text: (path: unknown, charset?: unknown): string => get(path).getText(charset),
  json: (path: unknown): unknown => JSON.parse(get(path).getText()),
  list: (name?: unknown): object[] => host('findAssets', text.read(name) ?? ''),
};
