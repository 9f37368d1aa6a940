import { aclGrants, type Category, type ComponentClass } from '#domain';
import { useCaller } from '../../api/me.js';
import { useModel } from '../../api/model.js';

export function useCreatableClasses(category: Category): ComponentClass[] {
  const model = useModel();
  const caller = useCaller();
  return model
    .classesOf(category)
    .filter(
      ({ id, technical, data }) =>
        !technical && aclGrants(model, data.ACL, caller, 'CREATE', { data: { classId: id }, tags: [] }),
    );
}
