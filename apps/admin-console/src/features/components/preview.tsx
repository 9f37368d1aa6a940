import { Box, Center, Text } from '@mantine/core';
import { IconEyeOff } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useCallback, type ReactNode } from 'react';
import type { DocumentFile } from '#domain';
import { path, requestBlob, saveFile } from '../../api/client.js';
import { readText } from '../../ui/decode-text.js';
import { formatSize } from '../../ui/format.js';
import { Empty, Loaded } from '../../ui/states.js';

const MOST_BYTES = 50_000_000;
const MOST_TEXT_BYTES = 200_000;
const HEIGHT = 'max(24rem, 100vh - 20rem)';

// A blob URL has the console's origin. So only formats that cannot hold a script get one: HTML and SVG are shown as text.
const PDF = 'application/pdf';
const IMAGE = /^image\/(png|jpeg|gif|webp|avif|bmp)$/;
const TEXT = /^(text\/|message\/rfc822$)|[/+](json|xml|javascript|yaml)$/;

function readFile(documentId: string, file: DocumentFile): Promise<Blob> {
  return requestBlob('GET', path`/documents/${documentId}/files/${file.id}/content`);
}

export async function downloadFile(documentId: string, file: DocumentFile): Promise<void> {
  saveFile(await readFile(documentId, file), file.name);
}

export function Preview({ documentId, file }: { documentId: string; file: DocumentFile }): ReactNode {
  const type = file.formatCode.toLowerCase().split(';')[0]?.trim() ?? '';
  const rendered = type === PDF || IMAGE.test(type);
  const possible = (rendered || TEXT.test(type)) && file.size <= MOST_BYTES;
  const content = useQuery({
    queryKey: ['preview', documentId, file.id],
    async queryFn() {
      const bytes = await readFile(documentId, file);
      return rendered
        ? new Blob([bytes], { type })
        : readText(bytes.slice(0, MOST_TEXT_BYTES), { cutShort: bytes.size > MOST_TEXT_BYTES });
    },
    enabled: possible,
    // The bytes of a file never change, and each read is an operation that handlers see.
    staleTime: 'static',
    gcTime: 10_000,
  });
  if (!possible) {
    return (
      <Empty icon={IconEyeOff} title="No preview">
        PDF, images and text of up to {formatSize(MOST_BYTES)} are shown here. Download this file to open it.
      </Empty>
    );
  }
  return (
    <Loaded query={content}>
      {(data) =>
        typeof data === 'string' ? (
          <Box
            p="md"
            mah={HEIGHT}
            tabIndex={0}
            role="region"
            aria-label={`Text of ${file.name}`}
            style={{ overflow: 'auto' }}
          >
            <pre className="mono verbatim">{data}</pre>
            {file.size > MOST_TEXT_BYTES && (
              <Text c="dimmed" mt="sm">
                Download the file to read the rest.
              </Text>
            )}
          </Box>
        ) : (
          <Rendered blob={data} name={file.name} />
        )
      }
    </Loaded>
  );
}

function Rendered({ blob, name }: { blob: Blob; name: string }): ReactNode {
  const show = useCallback(
    (element: HTMLImageElement | HTMLIFrameElement | null) => {
      const url = URL.createObjectURL(blob);
      element?.setAttribute('src', blob.type === PDF ? `${url}#navpanes=0&view=FitH` : url);
      return () => URL.revokeObjectURL(url);
    },
    [blob],
  );
  if (blob.type === PDF)
    return (
      <iframe
        ref={show}
        title={`Preview of ${name}`}
        style={{ display: 'block', width: '100%', height: HEIGHT, border: 0 }}
      />
    );
  return (
    <Center p="md" bg="var(--sepal-surface)">
      <img ref={show} alt={`Preview of ${name}`} style={{ maxWidth: '100%', maxHeight: HEIGHT }} />
    </Center>
  );
}
