import { type FindOperator, PrimaryColumn, Raw } from 'typeorm';

/** Text whose order and equality do not depend on the database's locale. */
export const NAME = { type: 'text', collation: 'C' } as const;
export const OPTIONAL_NAME = { ...NAME, nullable: true } as const;
/** A column that Postgres numbers. Like every bigint, it is read as a string. */
export const IDENTITY = { type: 'bigint', generated: 'identity' } as const;

/** Every key leads with the scope. */
export abstract class ScopedEntity {
  @PrimaryColumn(NAME) scope!: string;
}

// Times come from Postgres's clock, which all nodes share.
export const NOW = (): string => 'now()';
export const CLOCK = (): string => 'clock_timestamp()';
export const inSeconds = (seconds: number) => (): string => `now() + interval '${seconds} seconds'`;
export const inFuture = (): FindOperator<Date> => Raw((column) => `${column} > now()`) as FindOperator<Date>;
export const notAfter = (time: () => string): FindOperator<Date> =>
  Raw((column) => `${column} <= ${time()}`) as FindOperator<Date>;
