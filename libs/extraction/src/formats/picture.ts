import { scaleFor } from '../ocr/recognize.js';
import { UnreadableFile } from '../protocol.js';
import type { TextCollector } from '../text-collector.js';

/** Print this small is read better when it is enlarged. */
const SMALL_SIDE = 1000;

/** Each page of a TIFF, and the first frame of anything else. */
export async function readPicture(bytes: Buffer, collector: TextCollector): Promise<void> {
  const { default: sharp } = await import('sharp');
  sharp.cache(false);
  const open = (page: number): ReturnType<typeof sharp> =>
    sharp(bytes, { page, limitInputPixels: false, failOn: 'error' });
  const { format, pages = 1 } = await open(0).metadata();
  for (let page = 0; page < (format === 'tiff' ? pages : 1) && !collector.full; page++) {
    await collector.addScan(async () => {
      const { width, height } = await open(page).metadata();
      const { pixels } = collector.limits;
      if (width * height > pixels)
        throw new UnreadableFile(
          `its ${width} × ${height} pixels are over the limit of ${pixels}`,
          'TOO_LARGE',
        );
      const longest = Math.max(width, height);
      const side = Math.round(longest * (longest < SMALL_SIDE ? 2 : scaleFor(width, height, 1)));
      const { data, info } = await open(page)
        .autoOrient()
        .flatten({ background: 'white' })
        .resize(side, side, { fit: 'inside' })
        .toColourspace('b-w')
        .raw()
        .toBuffer({ resolveWithObject: true });
      return { data, width: info.width, height: info.height };
    });
  }
}
