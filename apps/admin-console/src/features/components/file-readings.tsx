import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, path } from '../../api/client.js';
import { Status, type Tone } from '../../ui/status.js';

const POLL_MS = 2000;

const STATUSES = {
  READ: ['Text read', 'good'],
  OCR: ['Read by OCR', 'good'],
  SET: ['Text set by a user', 'good'],
  PENDING: ['Waiting to be read', 'info'],
  NO_TEXT: ['No text', 'neutral'],
  NOT_INDEXED: ['Not indexed', 'neutral'],
  FORMAT_NOT_READ: ['Format not read', 'warning'],
  ENCRYPTED: ['Encrypted', 'warning'],
  TOO_LARGE: ['Too large to read', 'warning'],
  FAILED: ['Reading failed', 'bad'],
} satisfies Record<string, [label: string, Tone]>;

export interface Reading {
  fileId: string;
  status: keyof typeof STATUSES;
  reason?: string;
}

/** What became of a document's files, by their ids. It is asked for again while one of them waits. */
export function useReadings(documentId: string, enabled: boolean): Map<string, Reading> {
  const route = path`/documents/${documentId}/readings`;
  const { data = [] } = useQuery({
    queryKey: [route],
    queryFn: () => api.get<Reading[]>(route),
    enabled,
    refetchInterval: ({ state }) =>
      state.data?.some(({ status }) => status === 'PENDING') === true && POLL_MS,
  });
  return new Map(data.map((reading) => [reading.fileId, reading]));
}

export function ReadingStatus({ reading }: { reading?: Reading }): ReactNode {
  if (!reading) return null;
  const [label, tone] = STATUSES[reading.status];
  // A file that is read has a reason only when some of it is left out.
  const isPartial = tone === 'good' && reading.reason !== undefined;
  return <Status tone={isPartial ? 'warning' : tone}>{isPartial ? `${label}, in part` : label}</Status>;
}
