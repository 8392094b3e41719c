/** Keeps the library's entries equal to the files of `paddock serve --with`. A file's first version is never taken without the user's review. */
import { DEFINITION_KINDS } from '../../agent';
import { EMPTY_BUNDLE, type Bundle } from '../../exchange/paddock/bundle';
import { toVersionEntry } from '../../exchange/paddock/versions';
import type { Tool } from '../../tools/tool';
import { hasSameContent, withVersion } from '../../tools/versions';
import {
  buildLibrary,
  definitionName,
  type Definition,
  type Entry,
  type Library,
  type ToolEntry,
} from '../library/library';

export interface FolderChanges {
  /** The entries to save: those whose files have changed, and those that begin to follow their files. */
  entries: Library;
  /** The names of the entries whose definitions change. */
  updated: string[];
  /** The definitions that the user has not imported yet, if there are any. */
  unreviewed?: Bundle;
}

export function compareWithFolder(
  library: Library,
  folder: string,
  files: Bundle,
  now: number,
): FolderChanges {
  const updated: string[] = [];
  const unreviewed: Record<keyof Library, Definition[]> = {
    tools: [],
    policies: [],
    agents: [],
    scenarios: [],
  };

  const entries = buildLibrary((kind) => {
    const existing: readonly Entry<Definition>[] = library[kind];
    const versionOf = (definition: Definition): string => toVersionEntry(kind, definition)[0];
    const names: string[] = [];
    return (files[kind] as Definition[]).flatMap((definition): Entry<Definition>[] => {
      // Policies may share an id, and each must follow its own file.
      const ownName = definitionName(definition, kind);
      const namesakes = names.filter((other) => other === ownName).length;
      names.push(ownName);
      const watched = {
        folder,
        name: namesakes > 0 ? `${ownName} ${namesakes}` : ownName,
        version: versionOf(definition),
      };

      const following = existing.find(
        (entry) => entry.watched?.folder === folder && entry.watched.name === watched.name,
      );
      if (following?.watched?.version === watched.version) return [];
      // A program's binary is stored apart from its tool, and only an import does that.
      const hasProgram = 'program' in definition;
      if (following && !hasProgram) {
        updated.push(ownName);
        const versions =
          kind === 'tools' && keepVersion(following as ToolEntry, definition as Tool, now);
        return [{ ...following, ...versions, definition, watched, draft: undefined }];
      }
      const same = existing.find(
        (entry) =>
          definitionName(entry.definition, kind) === ownName &&
          versionOf(entry.definition) === watched.version,
      );
      if (!same) unreviewed[kind].push(definition);
      return same && !same.watched && !hasProgram ? [{ ...same, watched }] : [];
    });
  });

  const hasUnreviewed = DEFINITION_KINDS.some((kind) => unreviewed[kind].length > 0);
  return {
    entries,
    updated,
    unreviewed: hasUnreviewed ? ({ ...EMPTY_BUNDLE, ...unreviewed } as Bundle) : undefined,
  };
}

/** An edit that was made in the page stays among the tool's earlier versions. */
function keepVersion(
  { definition, versions = [] }: ToolEntry,
  next: Tool,
  now: number,
): Partial<ToolEntry> {
  return hasSameContent(definition, next)
    ? {}
    : { versions: withVersion(versions, definition, now) };
}
