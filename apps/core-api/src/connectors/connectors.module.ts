import { Module } from '@nestjs/common';
import { definitionsController } from '../configuration/definitions.controller.js';
import { CONNECTOR_KIND } from './connector-kind.js';

@Module({ controllers: [definitionsController('connectors', 'Connectors', CONNECTOR_KIND)] })
export class ConnectorsModule {}
