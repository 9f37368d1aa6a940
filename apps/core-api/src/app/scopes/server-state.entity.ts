import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Facts about the installation, such as whether the demo was loaded. */
@Entity('server_state')
export class ServerStateEntity {
  @PrimaryColumn('text') name!: string;
  @Column('text') value!: string;
}
