import { Model } from '#domain';
import { defaultNameOf, TEST_DECLARATIONS, writeProjectFolder } from '#projects';
import { scriptDeclarations } from '#script-handlers';
import { scaffold } from '../scaffold.js';

export async function run(folder: string): Promise<void> {
  const declarations = { scripts: scriptDeclarations(new Model({})), tests: TEST_DECLARATIONS };
  await writeProjectFolder(folder, scaffold(defaultNameOf(folder), declarations));
  process.stdout.write(
    `Created a project in ${folder}. Try it with sepal test, and publish it with sepal deploy.\n`,
  );
}
