import { moduleChangeWarnings } from "../generate/module-changes.js";
import { editPrompt } from "../project/manifest-edit.js";
import { findDependency } from "../project/project.js";
import { reportAll } from "../terminal/output.js";
import { reportChange } from "./apply-plan.js";
import { editProject } from "./common.js";

export function run(key: string): Promise<void> {
  return editProject((project) => {
    findDependency(project, key);
    const lock = new Map(project.lock);
    const before = lock.get(key);
    lock.delete(key);
    project.saveBoth(editPrompt(project.manifestFile.text, key, undefined), lock);
    const isShared = Array.from(lock.values()).some(
      (other) =>
        other.integrity_sha === before?.integrity_sha ||
        (other.content_sha !== undefined && other.content_sha === before?.content_sha),
    );
    reportChange({ key, before, after: undefined });
    const { dependencies } = project.manifest;
    reportAll(
      moduleChangeWarnings(
        project,
        { dependencies, lock: project.lock },
        { dependencies: dependencies.filter((one) => one.key !== key), lock },
      ),
    );
    if (before && !isShared) project.cache.drop(before);
  });
}
