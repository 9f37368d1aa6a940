import { Module } from '@nestjs/common';
import { definitionsController } from '../../engine/definitions/definitions.controller.js';
import { ACL_KIND } from './acl-kind.js';
import { AclReferenceController } from './acl-reference.controller.js';
import { CLASS_KINDS } from './class-kinds.js';
import { TAG_CATEGORY_KIND, WORKFLOW_KIND } from './grouping-kinds.js';
import { TAG_CLASS_KIND } from './tag-class-kind.js';
import { ViolationsController } from './violations.controller.js';

@Module({
  controllers: [
    definitionsController('tagclass', 'Model', TAG_CLASS_KIND),
    definitionsController('tagcategory', 'Model', TAG_CATEGORY_KIND),
    definitionsController('documentclass', 'Model', CLASS_KINDS.DOCUMENT),
    definitionsController('folderclass', 'Model', CLASS_KINDS.FOLDER),
    definitionsController('taskclass', 'Model', CLASS_KINDS.TASK),
    definitionsController('virtualfolderclass', 'Model', CLASS_KINDS.VIRTUAL_FOLDER),
    definitionsController('workflow', 'Model', WORKFLOW_KIND),
    definitionsController('acl', 'Access', ACL_KIND),
    AclReferenceController,
    ViolationsController,
  ],
})
export class ModelModule {}
