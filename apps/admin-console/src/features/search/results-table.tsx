import type { ReactNode } from 'react';
import type { Category } from '#domain';
import type { SearchRow } from '#search';
import { componentLink } from '../../api/categories.js';
import { useModel } from '../../api/model.js';
import { fieldOf } from '../../api/search.js';
import { fieldNamed, fieldsOf, formatValues, isNumeric } from '../../fields/fields.js';
import { DataTable, type Column } from '../../ui/data-table.js';
import { Status } from '../../ui/status.js';
import { Marked, Passage } from './passage.js';
import type { SearchState } from './search-state.js';

const MOST_PASSAGES = 2;

interface ResultsTableProps {
  category: Category;
  rows: SearchRow[];
  columns: string[];
  sort?: SearchState['sort'];
  /** Given `name` or `-name`. */
  onSort?: (sort: string) => void;
  /** A last column. */
  actions?: (row: SearchRow) => ReactNode;
  empty: ReactNode;
}

export function ResultsTable({
  category,
  rows,
  columns,
  sort,
  onSort,
  actions,
  empty,
}: ResultsTableProps): ReactNode {
  const model = useModel();
  const fields = fieldsOf(model, category);
  const shown = columns.map((name, at): Column<SearchRow> => {
    const field = fieldNamed(model, fields, name);
    const sorted = sort?.name === name ? (sort.ascending ? 'ascending' : 'descending') : undefined;
    const isState = at > 0 && (name === 'status' || (field.type === 'CHOICELIST' && !field.system));
    return {
      title: field.label,
      align: isNumeric(field) ? 'right' : undefined,
      sorted,
      onSort: onSort && (() => onSort(sorted === 'ascending' ? `-${name}` : name)),
      cell(row) {
        const text = formatValues(field, fieldOf(row, name));
        const marked =
          name === 'name' && row.highlights?.find((one) => one.field === name && one.text === text);
        if (marked) return <Marked {...marked} />;
        // The first cell is the row's link, so it cannot be blank.
        return text && isState ? <Status>{text}</Status> : text || (at === 0 && row.id);
      },
    };
  });
  if (actions) shown.push({ title: 'Actions', untitled: true, align: 'right', cell: actions });
  const passagesOf = ({ highlights = [] }: SearchRow): ReactNode =>
    highlights
      .filter(({ field }) => field !== 'name')
      .slice(0, MOST_PASSAGES)
      .map((highlight, at) => (
        <Passage
          key={at}
          highlight={highlight}
          label={highlight.fileId ? undefined : fieldNamed(model, fields, highlight.field).label}
        />
      ));
  return (
    <DataTable
      label="Results"
      columns={shown}
      rows={rows}
      rowKey={({ id }) => id}
      link={({ id }) => componentLink({ category, id })}
      detail={passagesOf}
      empty={empty}
    />
  );
}
