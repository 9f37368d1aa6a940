import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { parseShape } from '#domain';
import { readProject } from '#projects';
import { From, JsonBody } from '../../http/parameters.js';
import { Roles, Route } from '../../http/route.js';
import { Operations, type Origin } from '../../operations/operations.js';
import { packedFilesSchema, unpack } from '../packed-files.js';
import { Deployer } from './deployer.js';
import { planSchema } from './plan.js';

const packedProjectSchema = z.object({
  files: packedFilesSchema.describe('Each path, with its bytes in base64'),
  name: z.string().optional().describe('For a project whose settings.yaml gives none'),
});

@ApiTags('Projects')
@Roles('ADMIN')
@Controller('rest/projects')
export class DeployController {
  constructor(
    private readonly operations: Operations,
    private readonly deployer: Deployer,
  ) {}

  @Route('POST deploy', "Make the scope's configuration match a project, all or nothing", {
    body: packedProjectSchema,
    reply: planSchema,
    dryRun: true,
  })
  deploy(@From() origin: Origin, @JsonBody() body: unknown): Promise<unknown> {
    const { files, name } = parseShape(packedProjectSchema, body, 'project');
    const project = readProject(unpack(files), name);
    return this.operations.write(origin, (op) => this.deployer.deploy(op, project));
  }
}
