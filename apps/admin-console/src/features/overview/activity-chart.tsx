import '@mantine/charts/styles.css';
import { BarChart } from '@mantine/charts';
import type { ReactNode } from 'react';

export interface ActivityChartProps {
  title: string;
  points: { time: string }[];
  series: { name: string; label: string; color: string }[];
  /** The points span more than a day. */
  days: boolean;
}

export default function ActivityChart({ title, points, series, days }: ActivityChartProps): ReactNode {
  const format = new Intl.DateTimeFormat(
    undefined,
    days ? { weekday: 'short', hour: 'numeric' } : { timeStyle: 'short' },
  );
  return (
    <BarChart
      role="img"
      aria-label={`${title} over time`}
      h={150}
      data={points.map((point) => ({ ...point, time: format.format(new Date(point.time)) }))}
      dataKey="time"
      type="stacked"
      series={series}
      tickLine="none"
      strokeDasharray="0"
      gridColor="var(--sepal-line)"
      textColor="var(--mantine-color-dimmed)"
      accessibilityLayer={false}
      xAxisProps={{ minTickGap: 48 }}
      yAxisProps={{ allowDecimals: false, width: 40, tickCount: 3, interval: 0 }}
      barChartProps={{ barCategoryGap: 1 }}
    />
  );
}
