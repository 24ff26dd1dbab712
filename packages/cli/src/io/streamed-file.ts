import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { fileError } from './file-error.js';
import { placeDraft } from './output-file.js';

const GATHERED_CHARACTERS = 2 ** 18;

/** A file too large to hold, written piece by piece. It replaces the target only when kept. */
export class StreamedFile {
  private readonly place: ReturnType<typeof placeDraft>;
  private descriptor: number | undefined;
  private gathered = '';
  private failure: Error | undefined;

  constructor(private readonly path: string) {
    this.place = this.attempt(() => placeDraft(path));
    this.descriptor = this.attempt(() =>
      openSync(this.place?.draft ?? path, 'w', this.place?.mode),
    );
    process.on('exit', this.discard);
  }

  /** A file takes either text or bytes. */
  readonly write = (piece: string | Uint8Array): void => {
    if (typeof piece !== 'string') {
      this.attempt(() => writeFileSync(this.descriptor as number, piece));
      return;
    }
    this.gathered += piece;
    if (this.gathered.length >= GATHERED_CHARACTERS) this.flush();
  };

  /** Throws if any write has failed. */
  keep(): void {
    const { place } = this;
    try {
      if (this.failure) throw this.failure;
      this.flush();
      if (!place) return;
      this.attempt(() => {
        fsyncSync(this.descriptor as number);
        this.close();
        renameSync(place.draft, place.target);
      });
    } finally {
      this.discard();
    }
  }

  /** Does nothing after `keep`. */
  readonly discard = (): void => {
    process.off('exit', this.discard);
    this.close();
    if (this.place) rmSync(this.place.draft, { force: true });
  };

  private flush(): void {
    this.write(Buffer.from(this.gathered));
    this.gathered = '';
  }

  private close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private attempt<Value>(action: () => Value): Value {
    try {
      return action();
    } catch (error) {
      this.failure = fileError('write', this.path, error) as Error;
      throw this.failure;
    }
  }
}
