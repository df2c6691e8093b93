import { createHash, randomBytes } from 'node:crypto';
import { Secret } from '@cleave/shared/application';
import { applyDecorators } from '@nestjs/common';
import { Length } from 'class-validator';

const MAX_LENGTH = 512;

/** `<session id>.<secret>`. Only its hash is stored; being random, it needs no slow one. */
export class RefreshToken {
  constructor(readonly text: string) {}

  static generate(sessionId: string): RefreshToken {
    return new RefreshToken(`${sessionId}.${randomBytes(32).toString('base64url')}`);
  }

  get sessionId(): string {
    return this.text.split('.', 1).join();
  }

  get hash(): string {
    return createHash('sha256').update(this.text).digest('base64url');
  }
}

export function IsRefreshToken(): PropertyDecorator {
  return applyDecorators(Secret(), Length(1, MAX_LENGTH));
}
