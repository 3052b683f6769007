import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { ConfigContext } from 'ngx-liveconfig/core';
import { blankConfigOf, readIfSound, Writer } from '../changes/write-change';
import { CommandError } from '../command';
import { applyEdit, emptyConfig, toConfig, toContent } from '../edits/apply-edits';
import { Edit } from '../edits/edit';
import { Config } from '../input/read-config';
import { schemeOf } from '../targets/open-target';
import { Head, Version } from '../targets/target';
import { Revision, TargetInfo } from './api';
import { DraftFiles } from './draft-files';

const REMEMBERED = 5;

/** The live config, as last read. */
export interface Live {
  readonly head: Head;
  readonly config: Config;
  readonly revision: Revision;
  readonly latest?: Version;
  /** What is amiss with the target itself. */
  readonly problem?: string;
  /** Why the live config cannot be read. An empty one then stands in, so that it can be rolled back. */
  readonly damage?: string;
}

/** The live config with a draft's edits. An edit that makes no sense there is left out. */
export interface Drafted {
  readonly live: Live;
  readonly config: Config;
  readonly failures: readonly { readonly edit: Edit; readonly message: string }[];
}

/** What a workspace is opened with. */
export interface WorkspaceOptions {
  readonly writer: Writer;
  readonly webhook?: URL;
  readonly samples?: readonly ConfigContext[];
}

export const digest = (text: string): string => createHash('sha256').update(text).digest('hex');

export function toTargetInfo(name: string, address: string, endpoint = ''): TargetInfo {
  const place = schemeOf(address) ? endpoint + address : resolve(address);
  return { name, address, id: digest(place).slice(0, 16) };
}

function describeDamage({ message, findings }: CommandError): string {
  const causes = findings.slice(0, 1).map((finding) => finding.message);
  return [message, ...causes, 'Mend it, or replace it by a rollback under History.'].join(' ');
}

/** One target in the console. It remembers the live config, so that typing costs no request. */
export class Workspace {
  readonly drafts: DraftFiles;
  /** The last few live configs by hash, since a draft may rest on a file that no version holds. */
  readonly #seen = new Map<string, Config>();
  #live?: Live;
  #last?: { readonly live: Live; readonly edits: string; readonly drafted: Promise<Drafted> };

  constructor(
    readonly info: TargetInfo,
    readonly options: WorkspaceOptions,
  ) {
    this.drafts = new DraftFiles(info.id);
  }

  async live(): Promise<Live> {
    return this.#live ?? this.refresh();
  }

  async refresh(): Promise<Live> {
    const { writer } = this.options;
    const { target } = writer;
    const head = await target.head();
    const known = this.#live;
    // A version never changes, so it is not parsed again.
    const isSame = known?.head.version === head.version && known.head.etag === head.etag;
    const isRecorded = !head.isUnrecorded && !known?.head.isUnrecorded;
    if (isSame && isRecorded && !known.problem) return known;

    const read = await readIfSound(head, writer.as);
    const config = read.config ?? (await blankConfigOf(writer));
    const damage = read.damage && describeDamage(read.damage);
    const revision = { version: head.version, hash: digest(config.document.source.text) };
    const { versions, problem } = await target.history(1);
    this.#seen.set(revision.hash, config);
    for (const hash of [...this.#seen.keys()].slice(0, -REMEMBERED)) this.#seen.delete(hash);
    const latest = versions.at(0);
    return (this.#live = { head, config, revision, latest, damage, problem: damage ?? problem });
  }

  /** What was live at a revision, if that can still be told. */
  async configAt({ version, hash }: Revision): Promise<Config | undefined> {
    const { target, as } = this.options.writer;
    const seen = this.#seen.get(hash);
    if (seen) return seen;
    if (!version) return emptyConfig((await this.live()).config.kind);
    return target.read(version, as).catch(() => undefined);
  }

  /** The same edits on the same live config give the same object. */
  draft(live: Live, edits: readonly Edit[]): Promise<Drafted> {
    const text = JSON.stringify(edits);
    if (this.#last?.live !== live || this.#last.edits !== text) {
      this.#last = { live, edits: text, drafted: this.#apply(live, edits) };
    }
    return this.#last.drafted;
  }

  async #apply(live: Live, edits: readonly Edit[]): Promise<Drafted> {
    const failures: { edit: Edit; message: string }[] = [];
    let content = toContent(live.config);
    for (const edit of edits) {
      try {
        content = applyEdit(content, edit, this.options.writer.checks);
      } catch (error) {
        if (!(error instanceof CommandError)) throw error;
        failures.push({ edit, message: error.message });
      }
    }
    return { live, config: await toConfig(content, live.config), failures };
  }
}
