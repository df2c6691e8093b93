import type { Result } from '@cleave/shared/domain';
import { Command } from '@nestjs/cqrs';
import { IsObject } from 'class-validator';

/** A JSON Merge Patch (RFC 7396) or a JSON Patch (RFC 6902), as it was sent. */
export interface Patch {
  readonly format: 'merge-patch' | 'json-patch';
  readonly document: unknown;
}

/** A command whose request body is a patch. Its handler applies that with `Patches`. */
export abstract class PatchCommand extends Command<Result> {
  @IsObject() readonly patch!: Patch;
}
