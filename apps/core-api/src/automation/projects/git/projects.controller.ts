import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { Operations, type Origin } from '../../../engine/operations/operations.js';
import { Flag } from '../../../platform/http/dto.js';
import { From, Ids, JsonBody, PathValue, Query } from '../../../platform/http/parameters.js';
import { Roles, Route } from '../../../platform/http/route.js';
import { IsOptional } from '../../../platform/validation.js';
import { Builds } from './builds.js';
import { GitProjects, requireProject } from './git-projects.js';
import {
  type Build,
  buildSchema,
  type GitProject,
  gitProjectInputSchema,
  gitProjectSchema,
} from './shapes.js';

const projects = z.array(gitProjectSchema);
const WRITE = { body: z.array(gitProjectInputSchema), reply: projects, dryRun: true };

class BuildQuery {
  @IsOptional() @Flag("By default, the project's autoPublish") publish?: boolean;
}

@ApiTags('Projects')
@Roles('ADMIN')
@Controller('rest/projects')
export class ProjectsController {
  constructor(
    private readonly operations: Operations,
    private readonly projects: GitProjects,
    private readonly builds: Builds,
  ) {}

  @Route('GET', 'List the projects that are built from Git', { reply: projects })
  all(@From() origin: Origin): Promise<GitProject[]> {
    return this.operations.read(origin, (op) => this.projects.get(op));
  }

  @Route('GET :ids', 'Read projects by id', { reply: projects })
  get(@From() origin: Origin, @Ids() ids: string[]): Promise<GitProject[]> {
    return this.operations.read(origin, (op) => this.projects.get(op, ids));
  }

  @Route('POST', 'Register Git repositories as projects', WRITE)
  create(@From() origin: Origin, @JsonBody() body: unknown): Promise<unknown> {
    return this.operations.write(origin, (op) => this.projects.save(op, body));
  }

  @Route('POST :ids', 'Change projects', WRITE)
  update(@From() origin: Origin, @Ids() ids: string[], @JsonBody() body: unknown): Promise<unknown> {
    return this.operations.write(origin, (op) => this.projects.save(op, body, ids));
  }

  @Route('DELETE :ids', 'Forget projects and their builds; what they deployed stays', { dryRun: true })
  delete(@From() origin: Origin, @Ids() ids: string[]): Promise<unknown> {
    return this.operations.write(origin, (op) => this.projects.delete(op, ids));
  }

  @Route('GET :id/builds', "List a project's builds, newest first", { reply: z.array(buildSchema) })
  listBuilds(@From() origin: Origin, @PathValue('id') id: string): Promise<Build[]> {
    return this.operations.read(origin, (op) => this.builds.list(op, id));
  }

  @Route('GET :id/builds/:build', 'Read a build', { reply: buildSchema })
  getBuild(
    @From() origin: Origin,
    @PathValue('id') id: string,
    @PathValue('build') build: string,
  ): Promise<Build> {
    return this.operations.read(origin, (op) => this.builds.get(op, id, build));
  }

  @Route('POST :id/builds', 'Queue a build of the newest commit', { reply: buildSchema, dryRun: true })
  startBuild(
    @From() origin: Origin,
    @PathValue('id') id: string,
    @Query() { publish }: BuildQuery,
  ): Promise<unknown> {
    return this.operations.write(origin, async (op) => {
      const { autoPublish } = (await requireProject(op, id)).body;
      return this.builds.start(op, id, { trigger: 'manual', compile: true, publish: publish ?? autoPublish });
    });
  }

  @Route('POST :id/builds/:build/publish', 'Publish a build that has passed, or an earlier one again', {
    reply: buildSchema,
    dryRun: true,
  })
  publish(
    @From() origin: Origin,
    @PathValue('id') id: string,
    @PathValue('build') build: string,
  ): Promise<unknown> {
    return this.operations.write(origin, (op) => this.builds.publish(op, id, build));
  }
}
