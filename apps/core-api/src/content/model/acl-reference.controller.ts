import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Acl, aclSchema, parseShape, referenceSchema } from '#domain';
import { find } from '../../engine/definitions/definitions.js';
import type { Operation } from '../../engine/operations/operation.js';
import { Operations, type Origin } from '../../engine/operations/operations.js';
import { From, JsonBody } from '../../platform/http/parameters.js';
import { Route } from '../../platform/http/route.js';
import { loadOne } from '../components/component-access.js';
import { ACL_KIND } from './acl-kind.js';

export async function aclOf(op: Operation, reference: unknown): Promise<Acl> {
  const { component } = await loadOne(op, parseShape(referenceSchema, reference, 'reference'));
  return find(op, ACL_KIND, component.data.ACL);
}

@ApiTags('Access')
@Controller('rest/acl')
export class AclReferenceController {
  constructor(private readonly operations: Operations) {}

  @Route('POST reference', "Read a component's ACL", { body: referenceSchema, reply: aclSchema })
  get(@From() origin: Origin, @JsonBody() body: unknown): Promise<Acl> {
    return this.operations.read(origin, (op) => aclOf(op, body));
  }
}
