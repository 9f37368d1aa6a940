import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { parseShape } from '#domain';
import { pack, packedFilesSchema, readProject, unpack } from '#projects';
import { Operations, type Origin } from '../../../engine/operations/operations.js';
import { From, JsonBody } from '../../../platform/http/parameters.js';
import { Roles, Route } from '../../../platform/http/route.js';
import { Deployer } from './deployer.js';
import { Exporter } from './exporter.js';
import { planSchema } from './plan.js';

const packedProjectSchema = z.object({
  files: packedFilesSchema.describe('Each path, with its bytes in base64'),
  name: z.string().optional().describe('For a project whose settings.yaml gives none'),
});

const exportSchema = z.object({
  files: packedFilesSchema,
  leftOut: z.array(z.string()).describe("Libraries and assets whose paths a project's folder ignores"),
});

@ApiTags('Projects')
@Roles('ADMIN')
@Controller('rest/projects')
export class DeployController {
  constructor(
    private readonly operations: Operations,
    private readonly deployer: Deployer,
    private readonly exporter: Exporter,
  ) {}

  @Route('GET export', "Read the scope's configuration as a project, without its secrets", {
    reply: exportSchema,
  })
  async export(@From() origin: Origin): Promise<z.infer<typeof exportSchema>> {
    const { files, leftOut } = await this.operations.read(origin, (op) => this.exporter.export(op));
    return { files: pack(files), leftOut };
  }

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
