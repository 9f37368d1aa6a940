import { Column, Entity, PrimaryColumn } from 'typeorm';
import { NAME, NOW, ScopedEntity } from '../../platform/database/columns.js';

/** A connector's token or session. Written outside operations, so that a rollback cannot lose a rotated token. */
@Entity('connector_credentials')
export class ConnectorCredentialEntity extends ScopedEntity {
  @PrimaryColumn(NAME) connector!: string;
  /** A digest of the settings that it was obtained with. Other settings never see it. */
  @PrimaryColumn(NAME) fingerprint!: string;
  @Column('integer', { default: 0 }) version!: number;
  @Column('text', { nullable: true }) sealed!: string | null;
  /** The one call that is renewing it. The lease runs out if its node dies. */
  @Column('uuid', { nullable: true }) leaseHolder!: string | null;
  @Column('timestamptz', { nullable: true }) leaseUntil!: Date | null;
}

/** Someone who is away at a provider's consent page. */
@Entity('connector_authorizations')
export class AuthorizationEntity extends ScopedEntity {
  @PrimaryColumn('bytea') stateDigest!: Buffer;
  @Column('text') sealed!: string;
  @Column('timestamptz') expiresAt!: Date;
}

/** An accepted webhook. */
@Entity('connector_deliveries')
export class DeliveryEntity extends ScopedEntity {
  /** Of the connector, the method and the delivery id. */
  @PrimaryColumn('bytea') digest!: Buffer;
  @Column('timestamptz', { default: NOW }) receivedAt!: Date;
}

/** `last_successful_run_date`, for the steps whose scripts use it. */
@Entity('connector_last_runs')
export class LastRunEntity extends ScopedEntity {
  @PrimaryColumn(NAME) connector!: string;
  @PrimaryColumn(NAME) method!: string;
  /** Empty for calls from scripts and from the API. */
  @PrimaryColumn(NAME) step!: string;
  @Column('text') lastRun!: string;
}
